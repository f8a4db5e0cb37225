"""The layout that docs/contributing.md describes."""

import ast
import subprocess
import sys
from pathlib import Path

import pod_teach

PACKAGE = Path(pod_teach.__file__).parent
ORDER = "_support weight algorithm bounds exact incremental fitzhugh_nagumo files experiments"
ORDER = f"{ORDER} plots labs exercises course classroom site commands cli __main__".split()


def imported(file):
    """The top-level parts of the package that a module imports when it is loaded."""
    depth, statements = len(file.relative_to(PACKAGE).parts), ast.parse(file.read_bytes()).body
    if all(isinstance(each, ast.Expr | ast.ImportFrom) for each in statements):
        return set()  # it only forwards names
    imports = [x for x in statements if isinstance(x, ast.ImportFrom) and x.level == depth]
    return {(x.module or name.name).partition(".")[0] for x in imports for name in x.names}


def test_imports_point_up_with_one_exception():
    downward = [
        (file.name, other)
        for place, part in enumerate(ORDER)
        for file in [*PACKAGE.glob(f"{part}.py"), *PACKAGE.glob(f"{part}/**/*.py")]
        for other in imported(file) & set(ORDER[place + 1 :])
    ]
    assert downward == [("_target.py", "files")]


def test_importing_the_package_loads_no_plotting_and_no_extra():
    code = "import sys, pod_teach; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    heavy = "matplotlib ipywidgets h5py pandas xarray netCDF4 meshio nbformat sphinx tqdm"
    assert "scipy" in loaded and set(heavy.split()).isdisjoint(loaded)
