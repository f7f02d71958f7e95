"""Splits each account into a person, their chat and their first SIM."""

import json

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

# The other settings of revision 0001 are the SIM's.
PERSON_SETTINGS = ("language", "muted", "area_code", "networks", "knows_it_is_a_mirror")


def upgrade() -> None:
    _create_tables()
    _split_accounts()
    op.drop_table("account")
    # The first SIM has its owner's id, so no fact has to be rewritten.
    for table in ("fact", "checkpoint", "sent_notice"):
        op.execute(f"ALTER TABLE {table} RENAME COLUMN user_id TO sim_id")
    op.add_column("fact", sa.Column("replaced_by", sa.Integer, nullable=False, server_default="0"))
    op.add_column(
        "fact", sa.Column("fee_paid", sa.Boolean, nullable=False, server_default=sa.false())
    )
    reading = sa.text("kind = 'balance'")
    op.create_index(
        "ix_fact_reading",
        "fact",
        ["sim_id", "time"],
        sqlite_where=reading,
        postgresql_where=reading,
    )
    _forget_derived_marks()


def _create_tables() -> None:
    op.create_table(
        "person",
        sa.Column("id", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("language", sa.String, nullable=False),
        sa.Column("settings", sa.String, nullable=False),
        sa.Column("last_sim_number", sa.Integer, nullable=False),
    )
    op.create_table(
        "chat",
        sa.Column("id", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("dialog", sa.String, nullable=False),
        sa.Column("selected_sim", sa.Integer, nullable=False),
    )
    op.create_table(
        "sim",
        sa.Column("id", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("person_id", sa.BigInteger, nullable=False, index=True),
        sa.Column("number", sa.Integer, nullable=False),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("settings", sa.String, nullable=False),
        sa.Column("state", sa.String),
        sa.Column("wake_at", sa.BigInteger),
        sa.Column("next_due", sa.BigInteger, index=True),
        sa.Column("last_entry", sa.Integer, nullable=False),
        sa.Column("has_hidden_facts", sa.Boolean, nullable=False),
    )
    op.create_table(
        "message",
        sa.Column("chat_id", sa.BigInteger, primary_key=True),
        sa.Column("message_id", sa.BigInteger, primary_key=True),
        sa.Column("checksum", sa.BigInteger, nullable=False),
        sa.Column("sim_number", sa.Integer, nullable=False),
        sqlite_with_rowid=False,
    )


def _split_accounts() -> None:
    op.execute("INSERT INTO person SELECT id, language, '{}', 1 FROM account")
    op.execute("INSERT INTO chat SELECT id, dialog, 1 FROM account")
    op.execute(
        "INSERT INTO sim SELECT id, id, 1, '', '{}', state, NULL, next_due, last_entry,"
        " has_hidden_facts FROM account"
    )
    connection = op.get_bind()
    rows = connection.execute(sa.text("SELECT id, settings FROM account WHERE settings <> '{}'"))
    chosen = [(key, json.loads(settings)) for key, settings in rows]
    for table, is_personal in (("person", True), ("sim", False)):
        parts = (
            (key, {k: v for k, v in settings.items() if (k in PERSON_SETTINGS) == is_personal})
            for key, settings in chosen
        )
        values = [{"id": key, "s": json.dumps(part, separators=(",", ":"))} for key, part in parts]
        if values:
            connection.execute(sa.text(f"UPDATE {table} SET settings = :s WHERE id = :id"), values)


def _forget_derived_marks() -> None:
    """Clear `settled` wherever a replay finds it again by itself, so that no balance moves.

    Imported usage from before the first plan keeps it: that was paid for, reading or not.
    """
    op.execute(
        """
        UPDATE fact SET settled = false
        FROM (
            SELECT sim_id, min(time) AS time FROM fact WHERE kind = 'plan' GROUP BY sim_id
        ) AS opened
        WHERE settled AND opened.sim_id = fact.sim_id AND (fact.time >= opened.time OR NOT imported)
        AND EXISTS (
            SELECT 1 FROM fact AS reading
            WHERE reading.sim_id = fact.sim_id AND reading.kind = 'balance'
            AND reading.time > fact.time AND reading.entry < fact.entry
        )
        """
    )
