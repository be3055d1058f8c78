"""`python -m owatree`: the command, for where pip's scripts are not on the PATH."""

from _owatree_command import main

if __name__ == "__main__":
    main()
