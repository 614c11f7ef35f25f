"""Run as a program, it puts the kernels of the first map into numba's cache."""

import gc
import os

if __name__ == "__main__":
    gc.disable()  # it ends in a few seconds
    from .echelon import Echelon
    from .models import Poisson
    from .scan import scan

    scan(Poisson([5, 1], population=[10, 10]), Echelon([[1], [0]], balanced=True), replicates=1)
    os._exit(0)  # tidying up would take the core from the browser
