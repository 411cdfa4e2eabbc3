#!/bin/sh
# The linker that rustc runs for the command. rustc takes only a program without arguments, and runs
# it in another directory than make's.

cd "$RAWSTAT_DIRECTORY" || exit
eval "$RAWSTAT_LINK" '"$@"'
