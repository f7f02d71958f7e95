"""The causes of the notices that were sent for a SIM, so that none is sent twice."""

from sqlalchemy import Connection, bindparam, or_, select

from bot.store.tables import NOTICES
from bot.store.writes import fetch, write

# Most claims have one cause, and a list would have to be compiled into the statement each time.
_TOLD = select(NOTICES.c.cause).where(
    NOTICES.c.sim_id == bindparam("sim"), NOTICES.c.cause == bindparam("cause")
)
_TELL = NOTICES.insert().inline()


def claim(connection: Connection, sim_id: int, causes: dict[str, int]) -> set[str]:
    """Note causes with their times, and return those that are new."""
    told = {cause for cause in causes if fetch(connection, _TOLD, {"sim": sim_id, "cause": cause})}
    rows = [{"sim_id": sim_id, "cause": c, "time": t} for c, t in causes.items() if c not in told]
    write(connection, _TELL, *rows)
    return causes.keys() - told


def withdraw(connection: Connection, sim_id: int, since: int, keep: set[str]) -> None:
    """Forget warnings that a correction has made untrue, so that they can be given again."""
    warning = or_(NOTICES.c.cause.startswith("allowance "), NOTICES.c.cause.startswith("short "))
    mine = NOTICES.c.sim_id == sim_id, NOTICES.c.time >= since, warning
    if untrue := set(connection.scalars(select(NOTICES.c.cause).where(*mine))) - keep:
        connection.execute(NOTICES.delete().where(*mine, NOTICES.c.cause.in_(untrue)))


def prune(connection: Connection, sim_id: int, before: int) -> None:
    connection.execute(NOTICES.delete().where(NOTICES.c.sim_id == sim_id, NOTICES.c.time < before))
