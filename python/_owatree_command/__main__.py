"""What `owatree bench` starts as its child processes."""

from _owatree_command import main

main()
