"""The transform's source, built in other ways than the installed module was."""

import os
import platform
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import gmpy2
import pytest
from gmpy2 import const_pi, exp, log, mpc, sqrt

import fft_oracle
from jkprime import _fft
from prover_support import ROOT

SOURCE, SUPPORT = ROOT / "prover/native/fft", Path(fft_oracle.__file__).parent


def exercised_under_the_sanitizers(folder, kernels, *more_flags):
    library = folder / "_fft.so"
    flags = "-std=c++17 -O0 -shared -fPIC -fsanitize=address,undefined -fno-sanitize-recover=all"
    flags += " -DJK_SMALL_CODE -Wno-psabi"
    includes = f"-I{sysconfig.get_path('include')}", f"-I{SOURCE}"
    sources = SOURCE / "module.cpp", SOURCE / "plan.cpp", *kernels
    subprocess.run(
        ["g++", *flags.split(), *more_flags, *includes, *sources, "-o", library], check=True
    )
    runtimes = [
        subprocess.check_output(["g++", f"-print-file-name={name}"], text=True).strip()
        for name in ("libasan.so", "libstdc++.so")
    ]
    done = subprocess.run(
        [sys.executable, fft_oracle.__file__, library],
        env=os.environ | {"LD_PRELOAD": " ".join(runtimes), "ASAN_OPTIONS": "detect_leaks=0"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_under_the_sanitizers(tmp_path):
    kernels = [SOURCE / f"{name}.cpp" for name in ("avx512", "avx2", "portable")]
    expected = ["exercised", *_fft.instruction_sets()]
    # The installed module transposes as this processor's maker prefers, so take the other way here.
    other_maker = "-D__builtin_cpu_is(maker)=(!__builtin_cpu_is(maker))"
    assert exercised_under_the_sanitizers(tmp_path, kernels, other_maker) == expected


def test_eight_lanes_on_any_processor(tmp_path):
    only_these = "-D__builtin_cpu_supports(feature)=0"
    output = exercised_under_the_sanitizers(tmp_path, [SUPPORT / "eight_lanes.cpp"], only_these)
    assert output == ["exercised", "eight-lanes"]


@pytest.fixture
def precise():
    with gmpy2.context(precision=200):
        yield


def root(power, order):
    return exp(mpc(0, -2) * const_pi() * power / order)


def assert_nearest(doubles, exact):
    """An exact zero may come out as something negligible."""
    assert doubles == pytest.approx([float(x) for x in exact], rel=0, abs=1e-27)


def test_the_tables_are_the_nearest_doubles_where_long_double_is_double(tmp_path, precise):
    program = tmp_path / "print_tables"
    flags = ["-std=c++17", "-O1", "-ffp-contract=fast", f"-I{SOURCE}"]
    if platform.machine() == "x86_64":  # as on Apple silicon, which also fuses products with sums
        flags.append("-mlong-double-64")
        if "avx2" in _fft.instruction_sets():
            flags += ["-mfma", "-O2"]
    sources = SUPPORT / "print_tables.cpp", SOURCE / "plan.cpp"
    subprocess.run(["g++", *flags, *sources, "-o", program], check=True)
    radix, *lines = subprocess.check_output([program], text=True).splitlines()
    rows, weights, columns = ([float.fromhex(x) for x in line.split()] for line in lines)

    K, length, c, radix = 31325, 768, 48, int(radix)
    alpha = mpc(0.5, sqrt(7) / 2)

    def weight(place, i):
        return exp(((place * length - i * K) * log(alpha) + i * log(-alpha / 2)) / length)

    def vector(lanes):
        return [z.real for z in lanes] + [z.imag for z in lanes]

    twiddles = [root(j * t, c) for j in range(1, c // radix) for t in range(1, radix)]
    assert_nearest(rows, [part for z in twiddles for part in vector([z])])

    runs = [weight(-(-h * K // 16), h * c) for h in range(16)]
    fours = [runs[h : h + 4] for h in range(0, 16, 4)]
    assert_nearest(weights, [x for w in fours for x in vector(w + [z * alpha for z in w])])

    exact, run = [], -(-K // 16)
    for b in range(c):
        w = weight(-(-b * run // c), b)
        for factor in (w, w / gmpy2.norm(w) / length):
            for g in range(4):
                exact += vector([factor * root(b * (4 * g + f), length) for f in range(4)])
    assert_nearest(columns, exact)


def test_the_known_roots_are_the_nearest_doubles(precise):
    text = (SOURCE / "butterflies.inc").read_text()
    known = re.findall(r"^    \{(\d+), (\d+), (\S+), (\S+)\},$", text, re.MULTILINE)
    assert len(known) == 16
    for j, order, *parts in known:
        z = root(int(j), int(order))
        assert_nearest(list(map(float, parts)), [z.real, z.imag])
