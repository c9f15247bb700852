"""What `--help` adds to the commands' own descriptions: their groups, and examples."""

import inspect
from typing import Any

from typer.core import TyperCommand, TyperGroup

GROUPS = {
    "The yearly routine": ("init", "check", "fit", "forecast", "advise", "verify"),
    "How far to trust the advice": ("diagnose", "sensitivity", "hindcast", "simulate"),
    "Harvest rules and the long run": ("policy", "evaluate", "viability"),
    "The animals shot": ("bag", "reconstruct"),
    "Losses to predators": ("predation",),
    "This installation": ("doctor", "setup"),
}

# By command: what an example does, and its arguments.
EXAMPLES = {
    "init": {
        "Start from your own spreadsheet": "my-lynx --from counts.xlsx",
        "Start from the wolverine example": "my-wolverine --example wolverine",
    },
    "check": {"See the counts as they were read": "demo --table counts"},
    "fit": {
        "Fit the simulated demonstration": "demo",
        "Keep the estimates for a spreadsheet": "demo --format csv > parameters.csv",
    },
    "forecast": {
        "Compare four quotas, each taken in every region": "demo --harvest 0,5,10,20",
        "Look five years ahead, with figures": "demo --harvest 10 --horizon 5 --plot forecast.png",
        "Follow a plan of three hunts, beside yearly advice": "demo --plan 10,8,6",
        "Find the even quota that reaches the targets by 2030": "demo --reach-by 2030",
    },
    "advise": {
        "Write the demonstration's report in Norwegian": "demo --language no",
        "From cron: be silent unless something is wrong": "my-lynx --for-year now --quiet",
    },
    "verify": {
        "Check the files, and that the advice reproduces": "results/advice/2026 --rerun",
    },
    "diagnose": {"Print the checklist alone": "demo --table checklist"},
    "sensitivity": {"See what each assumption does to the quotas": "demo --table quotas"},
    "hindcast": {
        "Forecast each year since 2017 from the years before it": "demo --from 2017",
        "Compare two models of the same counts": "first.yaml second.yaml --from 2017",
    },
    "simulate": {"Write a new data set and its scenario": "demo --seed 7 --to trial"},
    "policy": {"See how much of each past quota was shot": "demo --table filling"},
    "evaluate": {
        "Compare no hunt with a quota set from forecasts": (
            "demo --rule none --rule forecast:risk=0.2"
        ),
        "See what rarer or better counts would do": "demo --count-every 1,4 --count-cv 0.1,0.3",
    },
    "viability": {"Project the bundled wolverine scenarios": "viability-wolverine"},
    "bag": {"Get the shares for `harvest_composition`": "bag-demo --table composition"},
    "reconstruct": {
        "Suppose that a tenth die of other causes each year": "bag-demo --natural-mortality 0.1",
    },
    "predation": {"See the losses in the simulated herds": "predation-demo --table losses"},
    "doctor": {
        "Keep the findings, to send with a report of a fault": "--format json > doctor.json"
    },
    "setup": {"Install in a folder of your choice": "--dir tools"},
}


def grouped(names: list[str]) -> dict[str, list[str]]:
    groups = {
        title: [each for each in members if each in names] for title, members in GROUPS.items()
    }
    groups["Other commands"] = [
        each for each in names if all(each not in g for g in GROUPS.values())
    ]
    return {title: members for title, members in groups.items() if members}


class Command(TyperCommand):
    def get_short_help_str(self, limit: int = 45) -> str:
        """The whole first paragraph, however long."""
        return " ".join(inspect.cleandoc(self.help or "").partition("\n\n")[0].split())

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        examples = EXAMPLES.get(self.name or "")
        if not examples:
            return
        with formatter.section("Examples" if len(examples) > 1 else "Example"):
            for purpose, arguments in examples.items():
                # Never wrapped, so that a line can be pasted.
                formatter.write(f"  # {purpose}\n  quotacli {self.name} {arguments}\n")


class Program(TyperGroup):
    def list_commands(self, ctx: Any) -> list[str]:
        return [name for members in grouped(list(self.commands)).values() for name in members]

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        for title, members in grouped(list(self.commands)).items():
            with formatter.section(title):
                formatter.write_dl(
                    [
                        (name.ljust(width), self.commands[name].get_short_help_str())
                        for name in members
                    ]
                )
