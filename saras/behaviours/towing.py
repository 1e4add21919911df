"""Leaves that bring a Blind bot along."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from saras.behaviours.driving import Drive
from saras.geometry import Pose
from saras.navigation.motion import Motion, Stuck
from saras.trees import Action, Input, Output, Owns, Status, Uses

if TYPE_CHECKING:
    from saras.capabilities.blind_bots import BlindBots
    from saras.capabilities.wheels import Leash
    from saras.navigation.manoeuvres.tow_plan import TowPlan
    from saras.navigation.navigator import Navigator


class FaceBlind(Drive):
    """Turn to where a Blind bot is taken to be."""

    bot: Input[int] = 0
    blind: Uses[BlindBots]

    def motion(self) -> Motion:
        navigator, bot = self.navigator, self.blind[self.bot]
        return navigator.turn_to(lambda: navigator.pose.facing(bot.pose).theta)


class PlanTow(Action):
    """Plan both robots' paths to a berth, and give the `station` from which the Seeker sets off.

    While other Blind bots wait, the two park side by side, so that the Seeker can leave again.
    With `exactly`, the Blind bot takes the berth itself and the Seeker stops beside it.
    """

    bot: Input[int] = 0
    berth: Input[Pose]
    exactly: Input[bool] = False
    plan: Output[TowPlan]
    station: Output[Pose]
    blind: Uses[BlindBots]
    navigator: Uses[Navigator]

    def step(self) -> Status:
        from saras.navigation.manoeuvres.tow_plan import (
            plan_exact_tow,
            plan_tow,  # slow to import
        )

        bot = self.blind[self.bot]
        blind, more_to_come = bot.disc(), self.blind.undelivered > 1
        others = [disc for disc in self.navigator.others() if disc != blind]
        try:
            if self.exactly:
                plan = plan_exact_tow(self.navigator, blind, others, self.berth)
            else:
                plan = plan_tow(self.navigator, blind, others, self.berth, more_to_come)
        except Stuck as stuck:
            return self.fail(str(stuck))
        self.plan, self.station, self.feedback_message = plan, plan.seeker.at(0.0), str(plan)
        return Status.SUCCESS


class FollowTow(Drive):
    """Drive a tow's plan with the Blind bot in view, correcting it and feeding it short hops."""

    bot: Input[int] = 0
    plan: Input[TowPlan]
    leash: Owns[Leash]
    blind: Uses[BlindBots]

    def motion(self) -> Motion:
        from saras.navigation.manoeuvres.towing import tow  # checking a mission needs no planner

        send = partial(self.leash.lead, self.bot)
        return tow(self.plan, self.navigator, self.blind[self.bot], send)
