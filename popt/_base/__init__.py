"""What every layer uses: options, checks on input, files, and the engines' interface."""
