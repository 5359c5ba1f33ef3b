"""From config files and the command line to checked experiments."""
