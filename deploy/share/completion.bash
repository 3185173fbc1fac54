# shellcheck shell=bash
# Bash completion for scheduler and robotd. Commands, flags and most names come from the programs
# themselves, so that they do not go stale.

# _conic_swarm_names PROGRAM HEADING: the names under one heading of `scheduler check --list`.
_conic_swarm_names() {
    "${1/%robotd/scheduler}" check --list 2>/dev/null |
        sed -n "/^$2:/,/^[a-z]/s/^  \([a-z][a-z0-9-]*\) .*/\1/p"
}

_conic_swarm() {
    local word=$2 previous=$3 program=("$1") choices
    if [[ $1 = *scheduler ]] && [ "$COMP_CWORD" -gt 1 ]; then
        program+=("${COMP_WORDS[1]}")
    fi
    case $previous in
        --algorithm | --goal | --schedule) choices=$(_conic_swarm_names "$1" "${previous#--}s") ;;
        --decimal) choices="point comma" ;;
        --delimiter) choices="comma semicolon tab space pipe" ;;
        --faults) choices="0 1 2 3 4 5" ;;
        --header) choices="yes no" ;;
        --message) choices="look move" ;;
        --on-loss) choices="crash wait fail" ;;
        --*) # a key that takes words lists them when it is given another
            choices=$("${1/%robotd/scheduler}" check "$previous=?" 2>&1 |
                sed -n 's/.* must be \([a-z, -]*\) or \([a-z-]*\), not .*/\1 \2/p' | tr -d ,) ;;
        ctl) choices="status pause resume step stop events $(_conic_swarm_names "$1" faults)" ;;
        *scheduler) choices=$("$1" --help | sed -n 's/^  \([a-z]*\) .*/\1/p') ;;
    esac
    if [[ $word = -* ]]; then
        choices=$("${program[@]}" --help 2>/dev/null | grep -oE '^ {2,6}(-., )?--[a-z][a-z-]*' |
            grep -o -- '--.*')
    fi
    mapfile -t COMPREPLY < <(compgen -W "${choices:-}" -- "$word")
}

complete -o default -F _conic_swarm scheduler robotd
