"""How long computations tell the user what is going on, without printing."""


class Feedback:
    """Silent. The command line overrides every method."""

    def say(self, message: str) -> None:
        """A remark on the run that is no part of its result."""

    def warn(self, message: str) -> None:
        """Something that the user should look into."""

    def progress(self, task: str, done: int, total: int) -> None:
        """`done` of the `total` steps of `task` are complete."""


SILENT = Feedback()
