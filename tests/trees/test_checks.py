"""Each mistake is found before the mission runs, at its place, and only once."""

import pytest

ONE_MISTAKE = [
    ("tree: sequense", "1:7: unknown node 'sequense'; did you mean 'sequence'?"),
    ("tree: {typed: {raech: 1}}", "1:16: typed: unknown port 'raech'; did you mean 'reach'?"),
    ("tree: {typed: {timout: 1}}", "did you mean 'timeout'?"),
    ("tree: {typed: {reach:1}}", "'reach:1' needs a space after its colon"),
    ("tree: double", "1:7: double: the port 'number' is missing"),
    ("tree: {double: {numbr: 1}}", "did you mean 'number'?"),
    ("tree: {typed: {count: 1.5}}", "1:23: count: expected a whole number, not 1.5"),
    ("tree: {typed: {loud: yes}}", "loud: expected true or false, not 'yes'"),
    ("tree: {typed: {reach: 3 s}}", "expected a length (m, cm, mm, km), but '3 s' is a duration"),
    ("tree: {typed: {reach: .nan}}", "expected a finite number"),
    ("tree: {typed: {reach: 0,5}}", "looks like a decimal comma; write 0.5"),
    ("tree:\n  wait: 0,5 s", "has a decimal comma; write 0.5 s"),
    ("tree: {typed: {mode: fats}}", "did you mean 'fast'?"),
    ("tree: {typed: {goal: [1]}}", "expected a Pose as [x, y, theta], but 'y' is missing"),
    ("tree: {typed: {goal: [1, 2, 3, 4]}}", "not 4 items"),
    ("tree: {typed: {goal: {x: 1, y: 2, thta: 0}}}", "did you mean 'theta'?"),
    ("tree: {typed: {goal: [$robot, 3 s]}}", "'3 s' is a duration"),
    ("tree: {typed: {route: north}}", "a Route cannot be written out"),
    (
        "tree: {typed: {seen: result}}",
        "an output needs a $key to write, not 'result'; write $result",
    ),
    ("tree: {wait: $home}", "1:14: duration: expected a duration, but $home holds Pose"),
    ("params: {t: $home}\ntree: {wait: $t}", "expected a duration, but $home holds Pose"),
    ("params: {t: 3 m}\ntree: {wait: $t}", "1:13: t: expected a duration"),
    ("tree: {sequence: [measure: {angle: $a}, typed: {reach: $a}]}", "but $a holds an angle"),
    ("tree: {sequence: [measure: {survey: $s}, typed: {route: $s}]}", "but $s holds Survey"),
    ("tree: {loop: {over: [[1]], item: $p, child: {typed: {goal: $p}}}}", "'y' is missing"),
    ("tree: {loop: {over: [3 m], item: $t, child: {wait: $t}}}", "'3 m' is a length"),
    ("tree: {wait: $hme}", "1:14: nothing writes $hme; did you mean 'home'?"),
    ("tree: {script: n += 1}", "nothing writes $n"),
    ("params: {t: 1}\ntree: s\nsubtrees: {s: {wait: $t}}", "a subtree's keys are private"),
    ("tree: roll\nsubtrees: {unused: rol}", "2:20: unknown node 'rol'"),
    ("tree: s\nsubtrees: {s: {params: {p: null}, tree: roll}}", "s: the port 'p' is missing"),
    ("tree: {s: {o: 1}}\nsubtrees: {s: {outputs: [o], tree: roll}}", "an output needs a $key"),
    ("tree: roll\nsubtrees: {wait: roll}", "the subtree 'wait' has the name of a node"),
    ("tree: a\nsubtrees: {a: b, b: a}", "call each other in a cycle: a -> b -> a"),
    ("include: m.yaml\ntree: roll", "include each other in a cycle: m.yaml -> m.yaml"),
    ("include: [towng]\ntree: roll", "did you mean 'towing'?"),
    ("tree: {roll: {speed: 1, speed: 2}}", "1:25: duplicate key 'speed': it is also on line 1"),
    ("tree: {roll: [typed]}", "1:15: 'roll' is a leaf, and takes no children"),
    ("tree: {inverter: [typed, typed]}", "'inverter' takes 1 child, not 2"),
    ("tree: {sequence: []}", "'sequence' takes at least 1 child, not 0"),
    ("tree: {if_then_else: [typed]}", "takes 2 or 3 children, not 1"),
    ("tree: {sequence: typed}", "expected ports or a list of children"),
    ("tree:\n  roll:\n  speed: 1", "3:3: a node has one key: indent 'speed' under 'roll'"),
    ("tree: [roll, roll]", "put several nodes under a 'sequence'"),
    ("tree: {state: [roll]}", "'state' needs a 'name'"),
    ("tree: {fallback: [always_success, roll]}", "1:35: 'roll' is unreachable"),
    ("tree: {fallback: [force_success: [typed], roll]}", "never ends in failure"),
    ("tree: {sequence: [keep_running_until_failure: [typed], roll]}", "never ends in success"),
    ("tree: {sequence: [s, roll]}\nsubtrees: {s: {finish: done}}", "'s' on line 1 never returns"),
    ("tree: {parallel: [roll, s]}\nsubtrees: {s: roll}", "both need the wheels"),
    ("tree: {parallel: {success_count: 3, children: [typed]}}", "3 is more than the 1 children"),
    ("tree: {switch: {variable: 1, cases: [1, 2], children: [roll]}}", "needs 2 children"),
    (
        "params: {gait: trott}\ntree: {switch: {variable: $gait, cases: [trot], child: roll}}",
        "'trott' is not one of trot; did you mean 'trot'?",
    ),
    ("params: {n: -2}\ntree: {roll: {retry: $n}}", "attempts: cannot be negative"),
    ("tree: {roll: {timeout: -1}}", "duration: cannot be negative"),
    ("tree: {roll: {while: robot = 1}}", "a condition cannot assign; to compare, write '=='"),
    ("tree: {script: x := (1}", "code: expected ')', found the end"),
    ("tree: roll\nparms: {}", "2:1: unknown key 'parms'; did you mean 'params'?"),
    ("tree: roll\nparams: {a-b: 1}", "'a-b' cannot name a key"),
    ("tree: roll\nnodes: {x: {kind: actoin}}", "did you mean 'action'?"),
    ("name: x", "'tree' is missing"),
    ("", "expected a mission"),
    ("format: 2\nnovelty: 1", "this file is format 2"),
    ("tree:\n\troll", "indented with a tab"),
    ("tree: !!python/object/apply:os.getcwd []", "is not allowed"),
]


@pytest.mark.parametrize(("text", "message"), ONE_MISTAKE)
def test_one_mistake_gets_one_message(mistakes, text, message):
    (found,) = mistakes(text)
    assert message in found


def test_all_mistakes_are_reported_at_once_and_none_begets_another(mistakes):
    found = mistakes("""
        tree:
          sequence:
            - mesure: {angle: $a}
            - typed: {goal: $nowhere, count: $a, seeen: $b}
            - wait: {duration: 2 m}
            - parallel: [roll, roll]
            - double: {number: $b}
            - always_failure
            - roll
    """)
    assert [message.split(":")[0] for message in found] == ["3", "4", "4", "5", "6", "9"]


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("tme=1", "the mission has no parameter 'tme'; did you mean 'time'?"),
        ("time", "expected KEY=VALUE"),
        ("time=3 m", "'3 m' is a length"),
        ("time=[1", "not valid YAML"),
    ],
)
def test_a_bad_setting_is_named(mistakes, setting, message):
    (found,) = mistakes("params: {time: 1}\ntree: {wait: $time}", [setting])
    assert message in found


def doubling(bottom, levels):
    lines = [f"  s{n}: {{sequence: [s{n + 1}, s{n + 1}]}}" for n in range(levels)]
    return "\n".join(["tree: s0", "subtrees:", *lines, f"  s{levels}: {bottom}"])


def chain(levels):
    lines = [f"  s{n}: s{n + 1}" for n in range(levels)]
    return "\n".join(["tree: s0", "subtrees:", *lines, f"  s{levels}: roll"])


ALIASES = "".join(f"a{n}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(9))
TOO_MUCH = {
    "20,000 nodes": doubling("always_success", 25),
    "1,000,000 characters of ports": doubling(f"{{fail: {'x' * 5000}}}", 25),
    "500 mistakes": doubling("nonsense", 25),
    "64 levels of nodes": chain(70),
    "200 levels": "tree: " + "[" * 300 + "]" * 300,
    "100,000 values": f"a: &a0 [x]\n{ALIASES}",
    "1,000,000 bytes": "#" * 1_000_001,
    "30 levels": f"tree: {{script: x := {'(' * 99}1{')' * 99}}}",
    "300 words and symbols": f"tree: {{script: x := {'1 + ' * 200}1}}",
}


@pytest.mark.parametrize("limit", TOO_MUCH)
def test_each_limit_is_stated(mistakes, limit):
    assert any(f"the limit of {limit}" in found for found in mistakes(TOO_MUCH[limit]))


def test_the_deepest_tree_with_the_longest_expression_runs(trial):
    text = chain(61).replace("roll", f"{{script_condition: {'1 && ' * 149}1}}")
    assert trial(text).tick().name == "SUCCESS"
