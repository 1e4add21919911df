"""Where BehaviorTree.CPP's and Nav2's words differ from ours by more than their case."""

from saras.trees.library import NodeType, camel_case
from saras.trees.nodes import basics

IDS = {"recovery": "RecoveryNode", "wait": "Sleep"}
ATTRIBUTES = {
    "repeat": {"times": "num_cycles"},
    "retry_until_successful": {"attempts": "num_attempts"},
    "recovery": {"retries": "number_of_retries"},
    "timeout": {"duration": "msec"},
    "wait": {"duration": "msec"},
    "delay": {"duration": "delay_msec"},
    "loop": {"over": "queue", "item": "value"},
}
SCRIPTS = {
    "failure_if": "_failureIf",
    "success_if": "_successIf",
    "skip_if": "_skipIf",
    "only_while": "_while",
    "on_success": "_onSuccess",
    "on_failure": "_onFailure",
    "on_halted": "_onHalted",
    "post": "_post",
}
MILLISECONDS = ("msec", "delay_msec")
BARE_KEYS = (("set_blackboard", "output_key"), ("unset_blackboard", "key"))  # with no braces
ONLY_OURS = ("state", "finish", "fail", "on_halt", "loop")
PARAMS_SEQUENCE = "set_params"  # sets the mission's parameters, for which XML has no place
JSON = "json:"


def xml_id(kind: NodeType) -> str:
    return kind.xml_id or IDS.get(kind.name) or camel_case(kind.name)


def attribute_of(kind: NodeType, port: str) -> str:
    return ATTRIBUTES.get(kind.name, {}).get(port, port)


def is_built_in(kind: NodeType) -> bool:
    return kind.module.rpartition(".")[0] == basics.__package__
