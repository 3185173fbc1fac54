# shellcheck shell=bash
# Bash completion for scheduler and robotd. Commands and flags come from --help, so it cannot go stale.

_conic_swarm() {
    local word=$2 previous=$3 program=("$1") choices
    if [[ $1 = *scheduler ]] && [ "$COMP_CWORD" -gt 1 ]; then
        program+=("${COMP_WORDS[1]}")
    fi
    case $previous in
        --algorithm) choices="conic centroid" ;;
        --faults) choices="1 2 3 4 5" ;;
        --frames) choices="fresh fixed global" ;;
        --goal) choices="conic none" ;;
        --layout) choices="uniform clustered mirrored grid ring" ;;
        --on-loss) choices="crash wait" ;;
        ctl) choices="status pause resume step stop events crash recover sleep shorten noise
                      byzantine displace kill freeze thaw restart drop delay duplicate cut" ;;
        *scheduler) choices=$("$1" --help | sed -n 's/^  \([a-z]*\) .*/\1/p') ;;
    esac
    if [[ $word = -* ]]; then
        choices=$("${program[@]}" --help 2>/dev/null | grep -oE -- '--[a-z][a-z-]+' | sort -u)
    fi
    mapfile -t COMPREPLY < <(compgen -W "${choices:-}" -- "$word")
}

complete -o default -F _conic_swarm scheduler robotd
