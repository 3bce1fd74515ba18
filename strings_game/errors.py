class InputError(ValueError):
    """A file, option or argument is faulty. The message names the cause and the place."""
