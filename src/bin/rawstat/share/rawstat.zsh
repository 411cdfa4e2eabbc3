#compdef rawstat

_arguments -s -S \
    '(-L --dereference)'{-L,--dereference}'[follow symbolic links]' \
    '(-f --file-system)'{-f,--file-system}'[describe the file system that holds the file]' \
    '(-t --terse)'{-t,--terse}'[one line of numbers for each file]' \
    '(-c --format)'{-c+,--format=}'[print a format and a newline for each file]:format: ' \
    '--printf=[print a format, with backslash escapes and no newline]:format: ' \
    '--cached=[trust the cache of a network file system]:mode:(always never default)' \
    '--files0-from=[read NUL-separated names from a list]:list:_files' \
    '--json[one JSON object per line]' \
    '--report[the labelled lines of the example in stat(2)]' \
    '--compare[the result of each ABI, side by side]' \
    '--abi=[use only this ABI]:ABI:(statx stat64 newstat oldstat)' \
    '(- *)--help[print a summary]' \
    '(- *)--version[print the version]' \
    '*:file:_files'
