from panelsolver.cli import main

main()
