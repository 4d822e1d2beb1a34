from susulan.cli import main

main()
