"""Lets `python -m reliefplan` stand in for the `reliefplan` command."""

from reliefplan.cli import main

if __name__ == "__main__":
    main(prog_name="reliefplan")
