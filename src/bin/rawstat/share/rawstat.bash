# Completion of rawstat for bash. Where it offers nothing, bash completes a file's name.

_rawstat() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} choices='' index
    COMPREPLY=()
    for ((index = 1; index < COMP_CWORD; index++)); do
        [[ ${COMP_WORDS[index]} == -- ]] && return
    done
    # bash treats the equals sign as a separate word.
    if [[ $word == "=" ]]; then
        word=
    elif [[ $before == "=" ]]; then
        before=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    case $before in
    --cached) choices='always never default' ;;
    --abi) choices='statx stat64 newstat oldstat' ;;
    -c | --format | --printf | --files0-from) ;;
    *)
        [[ $word == -* ]] && choices='-L --dereference -f --file-system -t --terse -c --format --printf --cached
            --files0-from --json --report --compare --abi --help --version'
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _rawstat rawstat
