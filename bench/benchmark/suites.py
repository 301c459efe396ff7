"""The named suites: which formulas, which solvers, and for how long."""

import dataclasses
import lzma
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from benchmark.model import Formula
from benchmark.solvers import NO_PROOF, PEERS, SPECIALISTS

STRONGEST_PEERS = ("kissat", "cryptominisat")

# The numbers of variables at which Xorcle 0.2 was measured, by density and clause width.
RANDOM_LINES = {
    ("dense", 2): (26, 27, 28),
    ("dense", 3): (22, 23, 24),
    ("dense", 5): (18, 19, 20),
    ("sparse", 2): (44, 46, 48),
    ("sparse", 3): (28, 29, 30),
    ("sparse", 5): (22, 23),
}

HEURISTICS = (
    "csids=--order=csids",
    "berkmin=--order=berkmin",
    "cmtf=--order=cmtf",
    "vsids=--order=vsids",
    "satisfy=--phase=satisfy",
    "random-phase=--phase=random",
    "no-compact=--no-compact",
)


class Catalogue:
    """Makes the lists of formulas from which suites are put together."""

    def __init__(self, seeds: range, instances: Path) -> None:
        self._seeds = seeds
        self._instances = instances
        self.missed_shared_files = False

    def fresh(
        self, family: str, generator: str, parameter: str, sizes: Iterable[int]
    ) -> list[Formula]:
        """`generator` is a family of xnf-fuzz with its fixed arguments."""
        formulas = []
        for size in sizes:
            for seed in self._seeds:
                recipe = (*generator.split(), f"--{parameter}", str(size), "--seed", str(seed))
                name = "-".join(word.lstrip("-") for word in recipe)
                formulas.append(Formula(family, name, size, parameter, recipe))
        return formulas

    def shared(self, family: str, pattern: str, variables: int = 0) -> list[Formula]:
        paths = sorted(self._instances.glob(pattern))
        self.missed_shared_files |= not paths
        parameter = "variables" if variables else ""
        return [Formula(family, path.stem, variables, parameter, path=path) for path in paths]

    def public(self, folder: str) -> list[Formula]:
        """A family is named by its folder and subfolder, as in parity/ascon."""
        families = sorted((self._instances / "public" / folder).glob("*/"))
        self.missed_shared_files |= not families
        names = [f"{folder}/{family.name}" for family in families]
        return [
            dataclasses.replace(formula, twin=self._twin(formula))
            for name in names
            for formula in self.shared(name, f"public/{name}/*.xz")
        ]

    def _twin(self, formula: Formula) -> Path | None:
        name = f"{Path(formula.family).name}/{Path(formula.name).stem}.anf.xz"
        path = self._instances / "public" / "polynomials" / name
        if not path.exists():
            return None
        with lzma.open(path) as content:
            return path if content.read(2) == b"p " else None

    def random_line(self, density: str, width: int, sizes: Iterable[int]) -> list[Formula]:
        family = f"{density}-k{width}"
        return self.fresh(family, f"{density} --width {width}", "variables", sizes)

    def measured_random(self, *densities: str) -> list[Formula]:
        formulas = []
        for (density, width), sizes in RANDOM_LINES.items():
            if density not in densities:
                continue
            for size in sizes:
                pattern = f"random/{density}_k{width}_n{size}_*.xnf"
                formulas += self.shared(f"{density}-k{width}", pattern, size)
            formulas += self.random_line(density, width, sizes)
        return formulas

    def restricted(self, width: int, sizes: Iterable[int]) -> list[Formula]:
        return self.fresh(f"restricted-k{width}", f"restricted --width {width}", "variables", sizes)

    def tseitin(self, degree: int, sizes: Iterable[int]) -> list[Formula]:
        return self.fresh(f"tseitin-d{degree}", f"tseitin --degree {degree}", "vertices", sizes)

    def pebbling(self, lift: int, heights: Iterable[int]) -> list[Formula]:
        return self.fresh(f"pebbling-k{lift}", f"pebbling --lift {lift}", "height", heights)

    def ascon(self, rounds: int, known: Iterable[int]) -> list[Formula]:
        return self.fresh(f"ascon-r{rounds}", f"ascon --rounds {rounds}", "known", known)

    def real(self, *names: str) -> list[Formula]:
        return [formula for name in names for formula in self.shared(name, f"real/{name}.xnf")]


def paper(make: Catalogue) -> list[Formula]:
    formulas = make.ascon(2, [0]) + make.ascon(3, range(0, 97, 16)) + make.ascon(4, [96, 104, 112])
    for width in (2, 3, 4, 5):
        formulas += make.random_line("dense", width, range(11, 21))
        formulas += make.restricted(width, range(22, 41, 2))
        formulas += make.pebbling(2 * width - 2, range(60, 151, 10))
    formulas += make.fresh("tseitin-n20", "tseitin --vertices 20", "degree", range(3, 11))
    return formulas + make.tseitin(4, [8, 16, 32, 64, 128])


def paper_sample(make: Catalogue) -> list[Formula]:
    formulas = make.ascon(2, [0]) + make.ascon(3, [64])
    for width in (2, 3, 5):
        formulas += make.random_line("dense", width, [19 - width])
        formulas += make.restricted(width, [38 - 2 * width])
    return formulas + make.pebbling(2, [60]) + make.tseitin(3, [64]) + make.tseitin(4, [32])


def ciphers(make: Catalogue) -> list[Formula]:
    return (
        make.shared("bivium", "ciphers/bivium_*.xnf")
        + make.shared("simon", "ciphers/simon_*.xnf")
        + make.shared("quadratic", "ciphers/quadratic_*.xnf")
        + make.fresh("bivium", "bivium", "known", [42, 48])
        + make.fresh("simon", "simon --rounds 8", "known", [30])
        + make.fresh("quadratic", "quadratic", "variables", [23])
    )


def parity(make: Catalogue) -> list[Formula]:
    return (
        make.tseitin(3, [1000, 10_000, 100_000])
        + make.tseitin(10, [20, 60, 200])
        + make.fresh("matching", "matching --degree 4", "vertices", [201, 2001, 20_001])
        + make.fresh("pigeonhole", "pigeonhole", "holes", [10, 30, 100])
    )


def boolean(make: Catalogue) -> list[Formula]:
    return make.real("prince", "read") + make.measured_random("sparse")


def plain_cnf(make: Catalogue) -> list[Formula]:
    return make.fresh("3-sat", "cnf --width 3", "variables", [250]) + make.fresh(
        "miter", "miter", "bits", [7]
    )


def overall(make: Catalogue) -> list[Formula]:
    formulas = make.real("ascon", "bivium", "hard", "prince", "read")
    for (density, width), sizes in RANDOM_LINES.items():
        formulas += make.random_line(density, width, [sizes[0] - 2])
    return (
        formulas
        + make.restricted(3, [36])
        + make.ascon(3, [48])
        + make.fresh("bivium", "bivium", "known", [48])
        + make.fresh("simon", "simon --rounds 8", "known", [32])
        + make.fresh("quadratic", "quadratic", "variables", [21])
        + make.pebbling(8, [150])
        + make.tseitin(3, [1000])
        + make.tseitin(10, [20])
        + make.fresh("matching", "matching --degree 4", "vertices", [201])
        + make.fresh("pigeonhole", "pigeonhole", "holes", [20])
        + make.fresh("cnf-xor", "cnf-xor", "variables", [130])
        + make.fresh("mixed", "mixed", "variables", [100])
        + make.fresh("easy-cnf", "easy-cnf", "variables", [100_000])
        + plain_cnf(make)
    )


def smoke(make: Catalogue) -> list[Formula]:
    return make.random_line("dense", 3, [6, 8, 10]) + make.tseitin(3, [12])


@dataclass(frozen=True)
class Suite:
    summary: str
    formulas: Callable[[Catalogue], list[Formula]]
    # The other solvers, as --solver names them.
    rivals: tuple[str, ...] = ()
    time_limit: float = 20
    seeds: int = 1
    # Given to xnf-solve and all its variants.
    options: tuple[str, ...] = ()
    variants: tuple[str, ...] = ()
    clock: str = "cpu"
    # If above 1, a formula counts by its median run, and a satisfiable one gets this many.
    satisfiable_repeats: int = 1


SUITES = {
    "all": Suite("a few formulas of every family, against every peer", overall, tuple(PEERS)),
    "public": Suite(
        "other people's parity and industrial formulas",
        lambda make: make.public("parity") + make.public("industrial"),
        (*STRONGEST_PEERS, "cryptominisat-parity", *SPECIALISTS), 10, satisfiable_repeats=3,
    ),
    "paper": Suite("the paper's five families at the paper's sizes", paper, tuple(PEERS), 60),
    "heuristics": Suite(
        "the paper's comparison of heuristics, with --plain", paper_sample,
        time_limit=10, seeds=2, options=("--plain",), variants=HEURISTICS,
    ),
    "random": Suite(
        "random k-XNF: the estimate against Xorcle, and the cost of proofs",
        lambda make: make.measured_random("dense", "sparse"), (NO_PROOF,),
    ),
    "ciphers": Suite("Bivium, Simon and quadratic systems", ciphers, STRONGEST_PEERS, seeds=3),
    "parity": Suite("large Tseitin, matching and pigeonhole CNFs", parity, time_limit=30),
    "plain": Suite(
        "Tseitin formulas of degree 3 by search alone",
        lambda make: make.tseitin(3, [250, 500, 1000, 2000]), time_limit=60, options=("--plain",),
    ),
    "pebbling": Suite(
        "pebbling lifted by 8", lambda make: make.pebbling(8, [50, 100, 150]), STRONGEST_PEERS
    ),
    "boolean": Suite("XNF that does not suit parity decisions", boolean, STRONGEST_PEERS),
    "cnf": Suite(
        "random 3-SAT and multiplier miters", plain_cnf, (*STRONGEST_PEERS, "minisat"), seeds=4
    ),
    "large": Suite(
        "easy CNFs of up to a million variables",
        lambda make: make.fresh("easy-cnf", "easy-cnf", "variables", [100_000, 300_000, 1_000_000]),
        time_limit=120,
    ),
    "real": Suite(
        "the cipher and polynomial formulas among the shared files",
        lambda make: make.real(*"ascon bivium hard mq15 prince read simon simon_2".split()),
        STRONGEST_PEERS,
    ),
    "threads": Suite(
        "two threads against one on dense random k-XNF", lambda make: make.measured_random("dense"),
        variants=("two-threads=--threads=2",), clock="wall",
    ),
    "smoke": Suite("a second's worth, to try the benchmark itself", smoke, (NO_PROOF, *PEERS), 5),
}
