"""Building models on demand must not change what a migration does."""

import pytest
from django.db import connection, migrations, models
from django.db.migrations.executor import MigrationExecutor

from audit.database.migrating import Executor

pytestmark = pytest.mark.django_db


def key():
    return "id", models.AutoField(primary_key=True)


def to(model, **options):
    return models.ForeignKey(model, models.CASCADE, **options)


def steps():
    """Steps that need the models that their own points to, and those that point to it."""
    return [
        migrations.CreateModel("Shelf", [key(), ("code", models.TextField(unique=True))]),
        migrations.CreateModel("Book", [key(), ("shelf", to("shop.Shelf", to_field="code"))]),
        migrations.CreateModel("Loan", [key(), ("book", to("Book")), ("earlier", to("self"))]),
        migrations.AddField("Shelf", "lent", models.ManyToManyField("shop.Loan")),
        migrations.AlterField("Book", "id", models.BigAutoField(primary_key=True)),
        migrations.RenameField("Shelf", "code", "mark"),
        migrations.RenameModel("Book", "Volume"),
        migrations.RemoveField("Shelf", "lent"),
        migrations.DeleteModel("Loan"),
    ]


def statements(executor):
    state = executor(connection)._create_project_state()
    assert state.apps  # as the executor does before its first step
    # Not entered, since SQLite refuses that inside a test's transaction. Nothing is run.
    editor = connection.schema_editor(collect_sql=True, atomic=False)
    editor.deferred_sql = []
    migration = migrations.Migration("0001", "shop")
    migration.operations = steps()
    migration.apply(state, editor, collect_sql=True)
    return [*editor.collected_sql, *map(str, editor.deferred_sql)]


def test_the_sql_is_what_djangos_executor_gives():
    expected = statements(MigrationExecutor)
    assert any("shop_loan" in sql and "bigint" in sql for sql in expected)
    assert statements(Executor) == expected


def test_a_migrations_own_code_can_follow_a_relation_backwards():
    state = Executor(connection)._create_project_state(with_applied_migrations=True)
    found = []

    def count(apps, schema_editor):
        comex = apps.get_model("rules.Exchange").objects.get(code="COMEX")
        found.append(comex.filings.filter(number="11-200").count())

    step = migrations.RunPython(count)
    step.database_forwards("rules", connection.schema_editor(), state, state)

    assert found == [1]
