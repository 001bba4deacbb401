# shellcheck shell=bash
# Completion for monc.

_monc_offer() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@" -- "$word")
}

_monc_options() {
    local warning options="--textbook --discipline= --remarks --no-proxy -include -std= -Werror"
    for warning in if-wait never-signalled dead-guard lock-order nested-wait escape; do
        options+=" -Wno-monc-$warning"
    done
    case $1 in
    translate) options+=" -o --header --no-lines --dump= -MD -MMD -MF --help" ;;
    cc) options+=" -c -o -S -E" ;;
    check) options+=" --format= -o --help" ;;
    run) options+=" --trace --help" ;;
    explore) options+=" --starvation --replay --time-limit --stdin"
        options+=" --max-schedules --strategy --seed --jobs --races"
        options+=" --trace --help" ;;
    esac
    _monc_offer -W "$options"
    [[ ${COMPREPLY[*]} != *= ]] || compopt -o nospace 2>/dev/null
}

_monc_files() {
    compopt -o filenames 2>/dev/null
    _monc_offer -d
    _monc_offer -f -X "!*.mc"
    [[ $1 == translate ]] || _monc_offer -f -X "!*.[coa]"
}

_monc() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
    local subcommand=${COMP_WORDS[1]}
    COMPREPLY=()
    # Bash splits --discipline=mesa into three words.
    if [[ $word == = ]]; then
        word=
    elif [[ $before == = ]]; then
        before=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    if ((COMP_CWORD == 1)); then
        _monc_offer -W "translate cc run explore check format lsp config runtime --help --version"
    elif [[ $subcommand == config ]]; then
        _monc_offer -W "--cflags --libs"
    elif [[ $subcommand == format ]]; then
        if [[ $word == -* ]]; then _monc_offer -W "-i --check"; else compopt -o default 2>/dev/null; fi
    elif [[ $subcommand == runtime ]]; then
        if [[ $before == -o ]]; then _monc_offer -d; else _monc_offer -W -o; fi
    elif [[ " ${COMP_WORDS[*]:0:COMP_CWORD} " == *" -- "* ]]; then
        compopt -o default 2>/dev/null
    else
        case $before in
        --discipline) _monc_offer -W "hoare no_barging mesa" ;;
        --dump) _monc_offer -W "tokens shadow model plan" ;;
        --format) _monc_offer -W "text sarif" ;;
        --strategy) _monc_offer -W "auto dpor pct random" ;;
        --races) _monc_offer -W "report explore" ;;
        --replay | --time-limit | --max-schedules | --seed | --jobs) ;;
        -o | --header | --trace | -include | -MF | -I | -L) compopt -o default 2>/dev/null ;;
        *) if [[ $word == -* ]]; then _monc_options "$subcommand"; else _monc_files "$subcommand"; fi ;;
        esac
    fi
    return 0
}

complete -F _monc monc
