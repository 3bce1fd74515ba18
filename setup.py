"""Builds the compiled parts: the search kernel, and each module that has a .pxd file with its C types.

Everything else about the package is in pyproject.toml.
"""

import os
import shlex
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

KERNEL = Path("strings_game/search/kernel")
# What Cython would otherwise compile into every module again.
SHARED_CODE = "adversary.engine._cython_shared"
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # the annotations are for mypy, and the .pxd files for Cython
    "infer_types": True,
    "auto_pickle": False,
    "initializedcheck": False,
    "wraparound": False,  # bounds stay checked, so a negative index is an error
}


def has_compiler() -> bool:
    if sys.platform == "win32":
        return True  # setuptools looks for MSVC itself
    command = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "probe.c").write_text("#include <stdatomic.h>\n#include <stdlib.h>\nint main(void) {}\n")
        try:
            return subprocess.run([*command, "probe.c"], cwd=folder, capture_output=True).returncode == 0
        except OSError:
            return False


def kernel() -> Extension:
    return Extension(
        "strings_game.search._kernel",
        [path.as_posix() for path in sorted(KERNEL.glob("*.c"))],
        depends=[path.as_posix() for path in sorted(KERNEL.glob("*.h"))],
        extra_compile_args=["-O3", "-g0", "-fvisibility=hidden"],
    )


def typed_modules() -> list[Extension]:
    """Without Python's headers they stay plain Python, which is slower and gives the same results."""
    if not Path(sysconfig.get_path("include"), "Python.h").is_file():
        return []
    stems = [path.with_suffix("") for path in sorted(Path("adversary").rglob("*.pxd"))]
    sources = {SHARED_CODE: []} | {".".join(stem.parts): [f"{stem.as_posix()}.py"] for stem in stems}
    return [Extension(name, files, extra_compile_args=["-O2", "-g0"]) for name, files in sources.items()]


class Build(build_ext):
    def build_extensions(self) -> None:
        self.translate([module for module in self.extensions if module.name.startswith("adversary.")])
        if not has_compiler():
            # Zig would otherwise tune to this very processor.
            zig = [sys.executable, "-m", "ziglang", "cc", "-mcpu=baseline"]
            unresolved = ["-undefined", "dynamic_lookup"] if sys.platform == "darwin" else []
            self.compiler.set_executables(
                compiler_so=[*zig, "-fPIC", "-fwrapv", "-DNDEBUG"], linker_so=[*zig, "-shared", *unresolved]
            )
            for cache in "ZIG_GLOBAL_CACHE_DIR", "ZIG_LOCAL_CACHE_DIR":
                os.environ[cache] = os.path.abspath(os.path.join(self.build_temp, "zig"))
        self.parallel = os.cpu_count()
        super().build_extensions()

    def translate(self, modules: list[Extension]) -> None:
        """Replaces their Python sources by C."""
        from Cython.Build import cythonize

        if not modules:
            return
        modules[0].sources = [SHARED_CODE.replace(".", "/") + ".c"]
        translated = cythonize(
            modules,
            build_dir="build/cython",
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=SHARED_CODE,
            quiet=True,
        )
        for module, in_c in zip(modules, translated, strict=True):
            module.sources = in_c.sources

    def get_export_symbols(self, extension: Extension) -> list[str]:
        """The kernel is a plain library for ctypes, with no Python entry point."""
        return [] if extension.name.endswith("._kernel") else super().get_export_symbols(extension)


setup(
    ext_modules=[kernel(), *typed_modules()],
    cmdclass={"build_ext": Build},
    setup_requires=[] if has_compiler() else ["ziglang>=0.13"],
)
