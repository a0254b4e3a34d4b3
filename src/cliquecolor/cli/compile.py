"""`cliquecolor compile`, for scripts that still call it."""


def command() -> None:
    """Do nothing: the kernels are compiled when the package is installed.

    Example: cliquecolor compile
    """
    print("Nothing is needed: the kernels were compiled when cliquecolor was installed.")
