"""Lists of triples, and JSON with something around it, for every checker. Needs no package.

ACCEPTED holds (file, the p of each triple in turn, what must be named as passed over): every
triple is true, and the exit code is 0. INVALID files read, and exit with 1. REFUSED files are
unreadable, and exit with 2. JSON_ACCEPTED holds (file, how many times it proves J_17 prime).
A checker that reads fewer forms may refuse more, but may pass nothing in INVALID or REFUSED.
"""

import random

ROW, PAIR = "1009,7,27\n", "(1009, 7, 27)"
J17 = (
    '{"format": "jk-certificate", "version": 1, "kind": "pomerance", "k": 17,'
    ' "A": "0x11ef", "x": "0xefa2", "r": 11}'
)

SPELLINGS_OF_1009 = [
    "1009,7,27",
    "1009, 7, 27,",
    "1009;7;27;;",
    "1009 7 27",
    "\t1009\t7  27\t",
    "1009\u00a07\u00a027",
    '"1009","7","27"',
    "0x3f1, 0X7, 0x1B",
    "1009,007,027",
    "1009,7,27#1011,7,27",
    "1009,7,27  # was 1011,7,27",
    "10**3+9 7 27",
    "2^10 - 3*5, 7, 3^3",
    "2^{10}\u22123\u00d75; 7; 3\u00b73^{ 2 }",
    "(1009, 7, 27)",
    "(10^3+9, 7, 27).",
    "**(1009, 7, 27)**",
    '"(1009, 7, 27)"',
    "[(1009, 7, 27)]",
    "[[1009, 7, 0x1b]]",
    "- $(10^{3}+9,7,27)$",
    "* 1009, 7, 27",
    "> `1009, 7, 27`",
    "\u2022 (1009, 7, 27), found by A. N. Other (unpublished)",
    "$$\n(p, A, x_0) = \\left(2^{10} - 3 \\cdot 5,\\ 7,\\, 27\\right).\n$$",
    "$(p, A, x_{0}) = (1009, 7, 27)$",
    "(p, A, x\u2080) = (1009, 7, 27)",
    "\\begin{itemize}\n\\item \\((10^3+9, 7, 27)\\)\n\\end{itemize}",
    "\\begin{equation} (1009, 7, 27) \\end{equation}",
    "$10^3+9$ & 7 & 27 \\\\",
    "\\begin{tabular}{r|rr}\n$p$ & $A$ & $x_0$ \\\\ \\hline\n1009 & 7 & 27 \\\\\n\\end{tabular}",
    "| p | A | x0 |\n|---|---|--:|\n| 2^10\u221215 | 7 | 27 |",
    "| 1009, 7, 27 |",
    "```python\ntriples = [\n    (10**3 + 9, 7, 27),  # ok\n]\n```",
    "~~~\n1009,7,27\n~~~",
    "(p, A, x0)\n(1009, 7, 27)",
    '"p","A","x0"\n"1009","7","27"\n,,\n"","",""',
    "p;A;x0;\n1009;7;27;",
    "p\t\tA\t\tx0\n1009\t7\t\t27",
    "n,a,X\n1009,7,27",
    "A,p,x0\n7,1009,27",
    "x_0 prime A\n27 1009 7",
    "x0,A,p\n(27, 7, 1009)",
]
COMMENTS = [
    "#",
    "# 1011,7,27",
    "#1011,7,27",
    "#\t1011\t7\t27",
    "#(1011, 7, 27),",
    "#p,A,x0",
    "#old: 1011,7,27",
    "## 1011 7 27",
    "## Results, 2025, 2026",
    "################",
    "#!/usr/bin/env jkcheck",
    "#why?",
    "#found by Smith, Jones, 2026",
    "# #NUM!,7,27",
    '   # caf\u00e9 ( [ "',
]
ACCEPTED = [
    *((file + "\n", [1009], []) for file in SPELLINGS_OF_1009),
    *((f"{comment}\n{ROW}{comment}", [1009], []) for comment in COMMENTS),
    ("005,001,002\n5, 001, 002\n5;001;002\n", [5, 5, 5], []),
    ("triples = [(10**3 + 9, 7, 27), (5, 1, 2)]\n", [1009, 5], []),
    ("[(1009, 7, 27),\n (5, 1, 2)]\n", [1009, 5], []),
    ("1. (1009, 7, 27)\n2) 5, 1, 2\n", [1009, 5], ["1", "2"]),
    ("1. `(10**3 + 9, 7, 27)`, found by A. N. Other (2026)\n", [1009], ["1", "2026"]),
    (f"{PAIR} on 2026-03-14 with version 4.6\n", [1009], ["2026-03-14", "4.6"]),
    (f"{PAIR} in \u0662\u0660\u0662\u0666\n", [1009], ["\u0662\u0660\u0662\u0666"]),
    (f"pp10 = [\n{PAIR},\n]\n", [1009], ["10"]),
    ("modulus,coefficient,point\n" + ROW, [1009], ["coefficient"]),
    ("p,A,x\u2081\n" + ROW, [1009], ["heading"]),
    ("prime,A,x0,attempts\n1009,7,27,12\n5,1,2,1\n", [1009, 5], ["attempts"]),
    (",p,A,x0\n0,1009,7,27\n1,5,1,2\n", [1009, 5], ["column 1"]),
    ('"","p","A","x0"\n"1",1009,7,27\n', [1009], ["column 1"]),
    ("Unnamed: 0,p,A,x0\n0,1009,7,27\n", [1009], ["column 1"]),
    ("\tp\tA\tx0\n0\t1009\t7\t27\n", [1009], ["column 1"]),
    ("p\tfound by\tA\tx0\n1009\tA. Other\t7\t27\n5\t\t1\t2\n", [1009, 5], ["found by"]),
    ("n,p,A,x0\n3,10^3+9,7,27\n", [1009], ["n"]),
    ("x0;seconds;A;p\n27;1,5;7;1009\n", [1009], ["seconds"]),
    ('p,A,x0,note\n1009,7,27,"slow; then, ""fast"""\n5,1,2,\n', [1009, 5], ["note"]),
    ("p,A,x0,when,v2\n1009,7,27,2026-03-14 12:00:00,#N/A\n", [1009], ["when", "v2"]),
    ("p A x0 trials\n1009 7 27 1.5e3\n", [1009], ["trials"]),
    ("| | p | A | x0 | by |\n|-|-|-|-|-|\n| 1 | 1009 | 7 | 27 | |\n", [1009], ["column 1", "by"]),
    ("| # | p | A | x0 |\n|-|-|-|-|\n| #1 | 1009 | 7 | 27 |\n", [1009], ["#"]),
]

INVALID = [
    ROW + "1011,7,27",
    ROW + "-1009,7,27",
    "[(1009, 7, 27), (1011, 7, 27), (5, 1, 2)]",
    ROW + "~~1011,7,27~~",
    ROW + "```1011,7,27",
    "A,p,x0\n1009,7,27",
    "p,A,x0,attempts\n1009,7,27,1\n1011,7,27,1",
    ",p,A,x0\n1009,1011,7,27",
    "| # | p | A | x0 |\n| #1 | 1009 | 7 | 27 |\n| #2 | 1011 | 7 | 27 |",
]

BESIDE_A_TRIPLE = [
    "(1011 7 27)",
    "1011,7,27",
    "1011/7/27",
    "1011.7.27",
    "1011-7-27",
    "{1011, 7, 27}",
    "(mpz(1011), mpz(7), mpz(27))",
    "p=1011, A=7, x0=27",
    "p1011 A7 x27",
    "p_15 A_3 x_0",
    "0x3f3 0x7 0x1b",
    "\uff11\uff10\uff11\uff11\uff0c\uff17\uff0c\uff12\uff17",
    "\u2468 \u2460 \u2461",
    "\u2079x\u00b9x\u00b2",
    "<!-- 1011, 7, 27 -->",
    "% 1011, 7, 27",
    "1011, 7",
    "1011 7",
    "1011\uff0c7",
    "(1011, 7)",
    "(1011, NaN, NaN)",
    "(S, 1, 2)",
    "(1011",
    "(1011,",
    "(",
    "27)",
    "^2",
    "+ 2",
    "(#SPILL!, 7, 27)",
]
ERROR_CELLS = ["#N/A", "#NUM!", "#NAME?", "#DIV/0!", "#ERROR!", "#SPILL!", "########", "#NV"]
ERROR_CELLS += ["#\u00a1VALOR!", "#\u0417\u041d\u0410\u0427!", "#\u30b9\u30d4\u30eb!", "#Field!"]
ERROR_ROWS = ["{},7,27", "{};7;27", "{}\t7\t27", "{} 7 27", '"{}",7,27', "| {} | 7 | 27 |"]
ERROR_ROWS += ["{0},{0},{0}", "{},1011,7,27", ",{},7,27", "- {}, 7, 27"]
UNREADABLE_LINES = [
    "#NUM!",
    "#REF!,,",
    "# a comment\u20281011,7",
    "$(2^{8}9-1, 0, 3)$",
    "2^{8} 9-1, 0, 3",
    "(10^3 9, 7, 27)",
    "(2(5), 1, 2)",
    "2(5, 1, 2)",
    "(5, 1, 2)2",
    "(9^9^9, 1, 2)",
    "(2^{1+1}+1, 1, 2)",
    "(2^0x2+1, 1, 2)",
    "(-2^2+9, 1, 2)",
    "10\u00b3+9, 7, 27",
    "1000+9, 7, 27",
    "(9^999999999, 1, 2)",
    "(1^99999999999999999999+4, 1, 2)",
    "(2^40000000*2^40000000, 1, 2)",
    "5,1,__import__('os')**2",
    "5,001,002",
    "(5,001,002)",
    "5 001 002",
    "5\\,001\\,002",
    "1 009,7,27",
    "1\\,009,7,27",
    "1_009,7,27",
    "1009.0,7,27",
    "\u0665,1,2",
    "1009,,7,27",
    "1009,7;27",
    "1009,7,27,1011,7,27",
    "1009,7,27 and a remark",
    "1011,7,\n27",
    "(1011,\n7,\n27)",
    "p = 1011\nA = 7\nx0 = 27",
    "1011. 7, 27",
    "1011) (5, 1, 2) by 7 and 27",
    "t_1011_7_27 = [\n]",
    "triples = [\n(5, 1, 2),",
    "\\begin{1011,7,27}",
    "Some words.",
    "...",
    "p,A,x0",
    "NaN,NaN,NaN",
    J17,
]
FIRST_ROWS = [
    "p=1011, A=7, x0=27",
    "p1011,A7,x27",
    "p9,A1,x0",
    "p_{1011} & A_{7} & x_{27}",
    "p 1011,A 7,x 27",
    "p,A,x1011y7z27",
    "p\u2089,A\u2081,x\u2082",
    "ff,ab,cd",
    "NaN,inf,null",
    "A,modulus,point",
    "xs,ps,as",
    "p,A",
]
REFUSED = [
    *(f"{PAIR} {text}\n" for text in BESIDE_A_TRIPLE),
    *(ROW + row.format(cell) + "\n" for cell in ERROR_CELLS for row in ERROR_ROWS),
    *(ROW + line + "\n" for line in UNREADABLE_LINES),
    *(f"{row}\n{ROW}" for row in FIRST_ROWS),
    "[(1009, 7, 27), (mpz(1011), mpz(7), mpz(27))]\n",
    "triples = [(1009, 7, 27), (1011, ",
    "triples = [(1009, 7, 27), ",
    "p,A,x0,p,A,x0\n1009,7,27,1011,7,27\n",
    "p,prime,A,x0\n1009,1011,7,27\n",
    "p,A,x,x0\n1009,7,27,27\n",
    "p,A,a,x0\n1009,7,7,27\n",
    "p,A,point,attempts\n1009,7,27,1\n",
    ",modulus,coefficient,point\n0,1009,7,27\n",
    "p,A,x0,u1011,v7,w27\n1009,7,27,1,1,1\n",
    "p,A,x0,1011 7 27\n1009,7,27,1\n",
    "p,A,x0\n1009,7,27,1\n",
    "p,A,x0,attempts\n1009,7,27\n",
    "p,A,x0,attempts\n1009,7,27,1011,7,27\n",
    "p,A,x0,note\n1009,7,27,1011 7 27\n",
    'p,A,x0,note\n1009,7,27,"1011,7,27"\n',
    'p,A,x0,note\n1009,7,27,"(1011, 7, 27)"\n',
    "p,A,x0,note\n1009,7,27,a\n(1011, 7, 27)\n",
    "i,p,A,x0\n1,1009,7,27\n2,#SPILL!,7,27\n",
    f"{J17}\n1011,7,27\n",
    f"{J17}\n# 1011,7,27\n",
    f"```json\n{J17}\n```\n(1011, 7, 27)\n",
    f"(1011, 7, 27)\n```json\n{J17}\n```\n",
    f"Here it is:\n```json\n{J17}\n```\n",
    f"```1011,7,27\n{J17}\n```\n",
    f"[{J17}, [1011, 7, 27]]",
    f"[{J17}, 1011]",
    f"[{J17}",
    f"[{J17},",
    f"[{J17},]",
    f"[{J17} {J17}]",
    f"[[{J17}]]",
    f"{J17}, {J17}",
    f"{J17}]",
    "[]",
]
JSON_ACCEPTED = [
    (f"```json\n{J17}\n```\n", 1),
    (f"\n~~~\n{J17}\n{J17}\n~~~\n\n```JSON\n{J17}\n```", 3),
    (f"[{J17}]", 1),
    (f"[\n  {J17},\n  {J17}\n]\n", 2),
    (f"[{J17}]\n[{J17}]\n{J17}\n", 3),
    (f"```json\n[{J17}]\n```\n", 1),
]

FALSE_TRIPLES = [(1011, 7, 27), (9, 1, 2), (1009, 7, 26), (15, 3, 0), (121, 100, 101)]
DIGITS = ["\uff10", "\u0660", "\u0966", "\u2080", "\U0001d7ce"]  # the zero of each script
NUMERALS = ["{}"] * 8 + ["{:#x}", "{:04}", '"{}"', "'{}'", "${}$", "`{}`", "**{}**", "mpz({})"]
NUMERALS += ["{}L", "{}.0", "{}^1", "\\num{{{}}}", "<td>{}</td>", "[{}]", "+{}"]
NAMES = [("", "", "")] * 5 + [("p=", "A=", "x0="), ("p: ", "A: ", "x: "), ("p", "A", "x")]
NAMES += [("p_", "A_", "x_"), ('"p": ', '"A": ', '"x0": ')]
SEPARATORS = [",", ", ", ",", ", ", ";", " ", "\t", " | ", " & ", "/", ":", " - ", ".", " and "]
SEPARATORS += ["\uff0c", "\u3001", "\u00a0", "\u200b", "\\,", "~", "\x0c", "\u2028", ",\n", "\n"]
AROUND = ["{}"] * 4 + ["({})"] * 3 + ["[{}]", "{{{}}}", "<{}>", "$({})$", "\\left({}\\right)"]
AROUND += ["({}", "{})", "| {} |", '"{}"', "- {}", "1. {}", "Triple({})", "<!-- {} -->", "% {}"]
AROUND += ["// {}", "```{}", "\\begin{{{}}}", "{} = [", "\uff08{}\uff09", "see {} too"]


def spelling(rng):
    """A false triple, written in some way that a person or a program might."""
    numbers = [rng.choice(NUMERALS)] * 3 if rng.random() < 0.8 else rng.choices(NUMERALS, k=3)
    cells = [
        name + numeral.format(number)
        for name, numeral, number in zip(
            rng.choice(NAMES), numbers, rng.choice(FALSE_TRIPLES), strict=True
        )
    ]
    text = rng.choice(SEPARATORS).join(cells)
    if rng.random() < 0.1:
        zero = ord(rng.choice(DIGITS))
        text = text.translate({ord("0") + digit: zero + digit for digit in range(10)})
    return rng.choice(AROUND).format(text)


def places(file):
    """Where text may be put: outside comments, and inside no number, word or JSON object."""
    in_comment, depth = False, 0
    for at, (before, after) in enumerate(zip("\n" + file, file + "\n", strict=True)):
        in_comment = before == "#" or (in_comment and before != "\n")
        depth += (before == "{") - (before == "}")
        if not (in_comment or depth or (before.isalnum() and after.isalnum())):
            yield at


def false_triple_files(seed, count, hosts=None):
    """Valid files, each with one false triple put in. No checker may exit with 0 on any.

    The hosts are those of this module unless others are given. A table with other columns gets the
    triple on a line of its own: what stands in those columns is named as passed over, not checked.
    """
    rng = random.Random(seed)
    tables = {file for file, _, named in ACCEPTED if named and PAIR not in file}
    hosts = hosts or [case[0] for case in ACCEPTED + JSON_ACCEPTED] + [ROW * 2, J17 + "\n"] * 10
    for _ in range(count):
        host = rng.choice(hosts)
        if host in tables or rng.random() < 0.3:
            at = rng.choice([0, *(i + 1 for i, mark in enumerate(host) if mark == "\n")])
            yield host[:at] + spelling(rng) + "\n" + host[at:]
        else:
            at, gap = rng.choice(list(places(host))), rng.choice([" ", " ", ", ", "\t", "; "])
            yield host[:at] + gap + spelling(rng) + gap + host[at:]
