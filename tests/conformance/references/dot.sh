# Prints a line for each file: Graphviz's error in reading it, or nothing.
# Its lexer keeps its state after an error, so each file gets a process of its own.
command -v nop >/dev/null || { echo "nop, of Graphviz, is not installed" >&2; exit 1; }
for path; do
    message=$(nop -p "$path" 2>&1)
    case $message in
        *Error:*) message=${message#*Error:}; echo "${message%%$'\n'*}" ;;
        *) echo ;;
    esac
done
