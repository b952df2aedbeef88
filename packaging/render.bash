# shellcheck shell=bash
# Bash completion for Frond's `render`.

_frond_words() { mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$1" -- "$2"); }

# Folders, and the files with one of these extensions.
_frond_files() {
  local file
  compopt -o filenames 2>/dev/null
  while IFS= read -r file; do
    if [[ -d $file || ${file,,} =~ \.($1)$ ]]; then COMPREPLY+=("$file"); fi
  done < <(compgen -f -- "$2")
}

_frond_render() {
  local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command=
  ((COMP_CWORD > 1)) && command=${COMP_WORDS[1]}
  [[ $command == ifs ]] && ((COMP_CWORD > 2)) && command+=" ${COMP_WORDS[2]}"

  local overrides='--set --spp --resolution --seed --denoise' run='-t --threads -q --quiet' output='-o --output'
  local options='' names='' inputs='yaml|yml|ifs|l|es|flame|flam3'
  case $command in
    new) options=$output inputs= ;;
    schema) options=$output inputs= ;;
    check) options="--name --time $overrides --sweep $run" ;;
    view) options="--name --time $overrides $run" ;;
    info) options="--name --time $overrides --json -t --threads" ;;
    export) options="$output --cells --points --up --size --name --time $overrides $run" ;;
    fit) options="$output --maps --invert --time-limit --rounds --seed $run" inputs='png|jpg|jpeg|tif|tiff' ;;
    mutate) options="$output --count --amount --seed --name --set $run" ;;
    ifs) names='list sheet export' inputs= ;;
    'ifs list') options=--json inputs='ifs|l|flame|flam3' ;;
    'ifs sheet') options="$output $overrides $run" inputs='ifs|l|flame|flam3' ;;
    'ifs export') options="$output --name --time $overrides" ;;
    merge) options="$output --denoise $run" inputs=exr ;;
    nightly)
      options="--out --keep --timeout --memory-limit $overrides $run --slurm --sbatch --task --publish"
      inputs=/
      ;;
    *)
      options="--version $output --name --time $overrides $run --stats --sweep --turntable --fps --frame --poster
        --sheet-only --time-limit --checkpoint --checkpoint-interval --resume --crop --shard --slurm --sbatch"
      ((COMP_CWORD == 1)) && names='new check view info export fit mutate ifs merge nightly schema'
      ;;
  esac

  COMPREPLY=()
  case $previous in
    -o | --output | --checkpoint) _frond_files '.*' "$word" ;;
    --up) _frond_words 'y z' "$word" ;;
    --out) _frond_files / "$word" ;;
    --name | --set | --spp | --resolution | --seed | -t | --threads | --sweep | --frame | --time-limit | \
      --turntable | --fps | --time | --cells | --points | --size | --maps | --rounds | \
      --checkpoint-interval | --crop | --shard | --slurm | --sbatch | --keep | --timeout | --memory-limit | --task) ;;
    *)
      if [[ $word == -* ]]; then
        _frond_words "-h --help $options" "$word"
      else
        _frond_words "$names" "$word"
        [[ -z $inputs ]] || _frond_files "$inputs" "$word"
      fi
      ;;
  esac
}

complete -F _frond_render render
