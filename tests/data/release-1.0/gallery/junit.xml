<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="nightly" tests="1" failures="0" errors="0" skipped="0" time="0.851" timestamp="2026-12-23T07:04:50Z">
    <testcase classname="nightly" name="plain" time="0.851"><system-out>new</system-out></testcase>
  </testsuite>
</testsuites>
