# A plate of plants, each from a few rules. docs/l-systems.md explains the notation.
# It is at its best with --denoise.

image: {width: 1600, height: 900, samples: 24}
camera: {type: orthographic, position: [0, 8.6, 40], look_at: [0, 8.6, 0], height: 20.4}
lights:
  - {type: sun, direction: [-0.5, 0.6, 1], size: 24, color: [1, 0.96, 0.88], intensity: 0.72}
  - {type: ambient, color: [1, 0.98, 0.95], intensity: 0.5}

anchors:
  green: &green {color: "#587a30", specular: 0.2, roughness: 0.5, tint: 0.12}

objects:
  - {shape: cube, min: [-30, -10, -3], max: [30, 30, -1.5], material: {color: "#ece2c8", grain: {size: 5, color: "#dccba4", amount: 0.4}}}

  # A fern. Each side shoot is the whole frond again, and the smallest are leaves.
  - lsystem:
      axiom: "-(7) !(0.13) F(1.8) A(1.1, 0.5)"
      rules:
        - "A(s, c) : s > 0.036 -> !(0.11 * s + 0.012) F(s / 2) [+(72) A(0.25 * s, -1.5)] F(s / 2) [-(72) A(0.24 * s, 1.5)] +(c) A(0.925 * s, 1.05 * c)"
        - "A(s, c) -> L(s)"
      shapes: {L: {leaf: beech, size: 7}}
    depth: 70
    transform: {translate: [-14.4, 0, -0.9]}
    material: {<<: *green, color: "#47702e"}

  # Oats. A weak pull bends the straw, and each fine stalk takes many short steps, so it hangs.
  - lsystem:
      axiom: "!(0.1) [-(5) f(0.1) S(9) [+(24) B(6)] S(7) [-(20) B(5)] S(8) P(1)] [+(9) B(7)]"
      rules:
        - "S(n) : n > 0 -> F(0.42) S(n - 1)"
        - "P(s) : s > 0.4 -> !(0.06 * s) [+(40) H(17 * s)] [-(36) H(15 * s)] [/(50) -(55) H(9 * s)] F(1.5 * s) /(165) P(0.86 * s)"
        - "P(s) -> H(7)"
        - "H(n) : n > 0 -> !(0.03) F(0.07) F(0.07) H(n - 1)"
        - "H(n) : n > -22 -> F(0.015) H(n - 1)"
        - "H(n) -> [+(13) O] [-(13) O]"
      tropism: {direction: [0, -1, 0], strength: 0.055}
      shapes:
        B: {leaf: grass, material: {color: "#7c8c3c"}}
        O: {shape: sphere, min: [-0.09, 0, -0.07], max: [0.09, 0.95, 0.07], material: {color: "#c8a450"}}
    depth: 60
    transform: [{scale: [1, 1, 0.4]}, {translate: [-10, 0, -0.6]}]
    material: {color: "#96903e"}

  # Cow parsley: an umbrella of umbrellas, over leaves that are divided twice.
  - lsystem:
      axiom: >
        !(0.2) F(1.2) [+(58) A(1.05)] F(1.7) [-(56) A(0.95)]
        F(2.6) [+(27) !(0.11) F(2.4) -(9) F(2) U(0.72)] -(3) F(1.6) [-(50) A(0.55)]
        F(1) [-(28) !(0.1) F(1.8) +(8) F(1.3) U(0.62)] +(4) !(0.14) F(5) U(1)
      rules:
        - "A(s) : s > 0.14 -> !(0.05 * s + 0.015) F(s) [+(52) A(0.42 * s)] [-(52) A(0.42 * s)] A(0.76 * s)"
        - "A(s) -> L(s)"
        - "U(s) -> ^(18) R(s, 22)"
        - "R(s, n) : n > 0 -> [&(12.5 * sqrt(n)) !(0.035) F(s * (2.2 + n / 40)) ^(n) r(s, 14)] /(137.5) R(s, n - 1)"
        - "r(s, n) : n > 0 -> [&(17 * sqrt(n)) !(0.016) F(0.5 * s) K(s)] /(137.5) r(s, n - 1)"
      shapes:
        L: {leaf: beech, size: 3.2}
        K: {shape: sphere, radius: 0.085, material: {color: "#fff8f4"}}
    depth: 45
    transform: [{scale: [1, 1, 0.45]}, {translate: [-0.8, 0, -0.2]}]
    material: *green

  # A larkspur. Each flower is a little younger than the one below it, and the youngest are buds.
  - lsystem:
      axiom: "!(0.16) F(0.6) A(7)"
      rules:
        - "A(n) : n > 0 -> F(0.95) [+(62) !(0.05) F(0.5 + n / 6) &(12) L(0.9 + n / 7)] /(180) A(n - 1)"
        - "A(n) -> F(0.8) B(1)"
        - "B(s) : s > 0.5 -> !(0.13 * s) F(0.24 * s) [&(58) !(0.03) F(s) &(20) W(s)] /(137.5) B(0.98 * s)"
        - "B(s) : s > 0.25 -> !(0.13 * s) F(0.32 * s) [&(38) !(0.025) F(s) K(s)] /(137.5) B(0.965 * s)"
        - "W(s) -> E(s) [&(68) P(s)] /(72) [&(68) P(s)] /(72) [&(68) P(s)] /(72) [&(68) P(s)] /(72) [&(68) P(s)]"
      shapes:
        L: {leaf: maple}
        P: {shape: sphere, min: [-0.2, 0, -0.03], max: [0.2, 0.6, 0.03], material: {color: "#5858c8", tint: 0.25}}
        E: {shape: sphere, radius: 0.11, material: {color: "#f4f0d8"}}
        K: {shape: sphere, min: [-0.24, 0, -0.24], max: [0.24, 0.7, 0.24], material: {color: "#7078a8"}}
    depth: 80
    transform: [{scale: [1, 1, 0.7]}, {translate: [6.1, 0, -0.3]}]
    material: *green

  # A spray of berries. Chance decides where it forks.
  - lsystem:
      axiom: "A(1)"
      rules:
        - "A(s) : s > 0.27 -> !(0.2 * s * s) F(1.5 * s) [-(50) L(s)] +(5) F(1.2 * s) [+(30) /(180) A(0.6 * s)] -(11) /(180) A(0.85 * s) : 3"
        - "A(s) : s > 0.27 -> !(0.2 * s * s) F(1.6 * s) [+(48) L(s)] -(4) /(180) A(0.92 * s) : 1"
        - "A(s) -> !(0.025) [+(32) F(0.4) K] [-(30) F(0.45) K] [&(10) F(0.7) K]"
      shapes:
        L: {leaf: willow, size: 2.3, material: *green}
        K: {shape: sphere, radius: 0.15, material: {color: "#c02818", specular: 1, roughness: 0.2, tint: 0.2}}
      seed: 2
    depth: 30
    transform: {translate: [12.9, 0, -0.9]}
    material: {color: "#5a3c28"}
