"""The set of topics that a rule states, for all of its chapter's products or for some."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from engine.terms.base import Code, Reference, Topic, Value
from engine.terms.exercise import Exercise
from engine.terms.months import Months
from engine.terms.strikes import Strikes
from engine.terms.termination import Termination
from engine.terms.ticks import Ticks
from engine.terms.underlying import Underlying
from engine.text import join_words

TopicName = Literal["months", "underlying", "termination", "strikes", "ticks", "exercise"]
_NAMES = get_args(TopicName)


class Elsewhere(Value):
    """A topic that this rule leaves to a rule of another chapter, such as one table of strikes."""

    topic: TopicName = Field(title="Subject")
    rule: Annotated[str, Field(min_length=1, max_length=40)] = Field(
        title="Stated in rule", description="Its number, such as 300.20."
    )

    def __str__(self) -> str:
        return f"The terms for {self.topic} are those of Rule {self.rule}."


class Topics(Value):
    """Terms on none, one or several topics."""

    months: Months | None = None
    underlying: Underlying | None = None
    termination: Termination | None = None
    strikes: Strikes | None = None
    ticks: Ticks | None = None
    exercise: Exercise | None = None
    elsewhere: tuple[Elsewhere, ...] = Field(
        (), max_length=6, title="Subjects left to another rule"
    )

    @model_validator(mode="after")
    def _states_each_topic_once(self) -> Self:
        left = [pointer.topic for pointer in self.elsewhere]
        if twice := {t for t in left if getattr(self, t) or left.count(t) > 1}:
            raise ValueError(f"state {join_words(sorted(twice))} once: here or in one other rule")
        return self

    @property
    def topics(self) -> list[Topic]:
        """The topics stated here, without those that are for named products or left elsewhere."""
        return [value for value in vars(self).values() if isinstance(value, Topic)]

    @property
    def references(self) -> list[Reference]:
        """The options, rules and calendars that these terms name."""
        rules = [Reference("rule", pointer.rule) for pointer in self.elsewhere]
        return rules + [reference for topic in self.topics for reference in topic.references]

    @property
    def spoken_to(self) -> list[str]:
        """The names of the topics that are stated here or left elsewhere. Most rules have none."""
        fields = vars(self)
        stated = [name for name in _NAMES if fields[name] is not None]
        return stated + [pointer.topic for pointer in left] if (left := self.elsewhere) else stated

    def rule_for(self, topic: str) -> str | None:
        """Return the number of the rule that a topic is left to, if it is left to one."""
        for pointer in self.elsewhere:
            if pointer.topic == topic:
                return pointer.rule
        return None

    def speaks_to(self, topic: str) -> bool:
        """Tell whether a topic is stated here, or left to another rule."""
        return getattr(self, topic) is not None or bool(self.elsewhere and self.rule_for(topic))

    def restate(self) -> list[str]:
        """Return the terms as plain English sentences."""
        lines = [line for topic in self.topics for line in topic.restate()]
        return lines + [str(pointer) for pointer in self.elsewhere]


class ProductTerms(Topics):
    """Terms for named products only, such as the weeklies in a chapter on monthly options.

    For those products they take the place of whatever the chapter says on the same topics.
    """

    products: tuple[Code, ...] = Field(
        min_length=1, max_length=200, description="One code on each line, such as OGW."
    )

    def restate(self) -> list[str]:
        return [f"For {join_words(self.products)}: {line}" for line in super().restate()]
