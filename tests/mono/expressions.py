"""Generates well-typed expressions over all numeric types, casts and compound assignments.

Each stands in a block with its own variables. Mono sorts them: those that overflow as constants
become a case to reject, and the first few that throw become a case each.
"""

import random
from collections import Counter

import mono

SEED = 5
COUNT = 5000
PER_PROGRAM = 500
THROWING = 20

INTEGRAL = ["byte", "char", "short", "int", "long"]
NUMERIC = [*INTEGRAL, "float", "double", "decimal"]
LIMITS = {"byte": (0, 8), "char": (0, 16), "short": (1, 15), "int": (1, 31), "long": (1, 63)}
# An overload for each type shows the static type, and the format all of a float's bits.
SHOW = "".join(
    f'static void S({ty} x) {{ Console.Write("{ty} " + {text} + " "); }}\n'
    for ty in [*NUMERIC, "bool"]
    for text in [{"char": "(int)x", "float": 'x.ToString("G9")', "double": 'x.ToString("G17")'}.get(ty, "x")]
)


def widens(source: str, target: str) -> bool:
    blocked = target == "char" or (source, target) == ("char", "short")
    blocked |= target == "decimal" and source not in INTEGRAL
    return source == target or (NUMERIC.index(source) < NUMERIC.index(target) and not blocked)


class Block:
    """One expression, and the variables that it uses."""

    def __init__(self, chance: random.Random) -> None:
        self.chance = chance
        self.is_constant = chance.random() < 0.25
        self.variables: list[tuple[str, str]] = []
        self.assigned: list[str] = []

    def text(self) -> str:
        ty, depth = self.chance.choice([*NUMERIC, "bool"]), self.chance.randint(1, 3)
        value = self.condition(depth) if ty == "bool" else self.expression(ty, depth)
        declared = "".join(f"{ty} v{n} = {first}; " for n, (ty, first) in enumerate(self.variables))
        shown = "".join(f"S({part}); " for part in [value, *dict.fromkeys(self.assigned)])
        return f"{{ {declared}{shown}N(); }}"

    def literal(self, ty: str) -> str:
        pick = self.chance
        if pick.random() < 0.06:
            return f"{ty}.{pick.choice(['MinValue', 'MaxValue'])}"
        if ty in INTEGRAL:
            is_signed, bits = LIMITS[ty]
            number = pick.getrandbits(pick.choice([3, 6, bits // 2, bits]))
            number *= pick.choice([1, 1, -1]) if is_signed else 1
            forms = {"char": "'\\x{:x}'", "int": "({})", "long": "({}L)"}
            return forms.get(ty, f"(({ty}){{}})").format(number)
        # Mono does not always read a longer double as the nearest one.
        digits = pick.randrange(10 ** pick.choice([1, 2, 3, 6, 12, 20 if ty == "decimal" else 15]))
        exponent = pick.choice([0, -1, -2, -3, pick.randint(-18, 8)])
        return f"({pick.choice(['', '', '-'])}{digits}e{exponent}{'m' if ty == 'decimal' else ty[0]})"

    def variable(self, ty: str) -> str:
        known = [n for n, (other, _) in enumerate(self.variables) if other == ty]
        if known and self.chance.random() < 0.5:
            return f"v{self.chance.choice(known)}"
        self.variables.append((ty, self.literal(ty)))
        return f"v{len(self.variables) - 1}"

    def narrower(self, ty: str, depth: int) -> str:
        return self.expression(self.chance.choice([t for t in NUMERIC if widens(t, ty)]), depth)

    def operands(self, ty: str, depth: int) -> list[str]:
        return self.chance.sample([self.expression(ty, depth), self.narrower(ty, depth)], 2)

    def condition(self, depth: int) -> str:
        if depth > 1 and self.chance.random() < 0.3:
            sign = self.chance.choice(["&&", "||", "&", "|", "^", "==", "!= !"])
            return f"({self.condition(depth - 1)} {sign} {self.condition(depth - 1)})"
        left, right = self.operands(self.chance.choice(NUMERIC), depth - 1)
        return f"({left} {self.chance.choice(['<', '<=', '>', '>=', '==', '!='])} {right})"

    def expression(self, ty: str, depth: int) -> str:
        pick, depth = self.chance, depth - 1
        if depth < 0:
            return self.literal(ty) if self.is_constant or pick.random() < 0.3 else self.variable(ty)
        signs = ["+", "-", "*", "/", "%"] + ["&", "|", "^", "<<", ">>"] * (ty in INTEGRAL)
        sign, is_promoted = pick.choice(signs), NUMERIC.index(ty) >= NUMERIC.index("int")
        forms = ["cast"] * 3 + ["choice"] + (["binary"] * 6 + ["unary"]) * is_promoted
        match pick.choice(forms + (["assignment"] * 3 + ["step"]) * (not self.is_constant)):
            case "cast":
                return f"(({ty}){self.expression(pick.choice(NUMERIC), depth)})"
            case "choice":
                yes, no = self.expression(ty, depth), self.expression(ty, depth)
                return f"({self.condition(1)} ? {yes} : {no})"
            case "unary":
                operand = self.narrower(ty, depth) if ty == "int" else self.expression(ty, depth)
                return f"({pick.choice('+--~' if ty in INTEGRAL else '+--')}{operand})"
            case "binary" if sign in ("<<", ">>"):
                return f"({self.expression(ty, depth)} {sign} {self.narrower('int', depth)})"
            case "binary":
                return "({} {sign} {})".format(*self.operands(ty, depth), sign=sign)
            case "step":
                self.assigned.append(target := self.variable(ty))
                return pick.choice(["({}++)", "({}--)", "(++{})", "(--{})"]).format(target)
            case _:
                self.assigned.append(target := self.variable(ty))
                sign = pick.choice([sign] * 7 + [""])
                return f"({target} {sign}= {self.narrower('int' if sign in ('<<', '>>') else ty, depth)})"


def program(blocks: list[str]) -> str:
    """The block at index `i` is on line `i + 2`."""
    methods = "".join(f"static void E{n}() {block}\n" for n, block in enumerate(blocks))
    calls = " ".join(f"E{n}();" for n in range(len(blocks)))
    return f"class P {{\n{methods}{SHOW}static void N() {{ Console.WriteLine(); }}\nstatic void Main() {{ {calls} }}\n}}\n"


def cases(seed: int) -> list[str]:
    chance = random.Random(seed)
    blocks = [Block(chance).text() for _ in range(COUNT * 5 // 4)]
    refused = Counter(e.line - 2 for e in mono.run({"main.cs": program(blocks)}, [], "").errors)
    # A longer block may have a second mistake, of which Mono says nothing.
    overflowing = [blocks[n] for n, count in refused.items() if count == 1 and len(blocks[n]) < 64]
    blocks = [block for n, block in enumerate(blocks) if n not in refused]
    guarded = [f'{{ try {block} catch {{ Console.WriteLine("!"); }} }}' for block in blocks]
    printed = mono.run({"main.cs": program(guarded)}, [], "").output.splitlines()
    outcomes = list(zip(blocks, printed, strict=True))
    throwing = [block for block, line in outcomes if line.endswith("!")]
    running = [block for block, line in outcomes if not line.endswith("!")]
    if len(running) < COUNT:
        raise RuntimeError(f"only {len(running)} expressions run")
    return [
        *(f"=== from {n}\n{program(running[n : n + PER_PROGRAM])}" for n in range(0, COUNT, PER_PROGRAM)),
        *(f"=== throwing {n}\n{program([block])}" for n, block in enumerate(throwing[:THROWING])),
        f"=== overflowing constants\n{program(overflowing)}--- several\n",
    ]
