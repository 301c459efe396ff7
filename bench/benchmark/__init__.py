"""The parts of the solver benchmark. bench/run.py is its command."""
