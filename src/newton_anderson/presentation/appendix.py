"""The manuscript's appendix for the experiments that a user has added."""

from newton_anderson.presentation.escaping import latex


def own_experiments(tables: list[str], figures: dict[str, str]) -> str:
    """`figures` maps each name to its title. With nothing added, there is no appendix."""
    lines = [rf"\input{{tables/{name}}}" for name in tables]
    lines += [
        rf"\resultfigure[{{{latex(name)}}}]{{{name}}}{{{latex(title)}.}}"
        for name, title in figures.items()
    ]
    if not lines:
        return "% The config adds no experiments of its own.\n"
    opening = [r"\clearpage\section{Further experiments}", "These are not compared with the paper."]
    return "\n\n".join([*opening, *lines]) + "\n"
