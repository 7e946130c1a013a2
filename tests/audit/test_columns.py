import pytest
from django.db import connection

from audit.database.columns import insert_into

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("count", [0, 1, 50, 51, 2001])
def test_rows_are_inserted_in_order_whichever_columns_repeat(count):
    def row(n):
        # The third and fourth are alike at both ends, and differ only in between.
        return "it's 100%s", n, "x" if n != 7 else "y", None if n != 9 else "z", None, "?"

    rows = list(map(row, range(count)))
    with connection.cursor() as cursor:
        cursor.execute(
            "CREATE TEMPORARY TABLE t (a text, n integer, b text, c text, d text, e text)"
        )
        insert_into("t", ["a", "n", "b", "c", "d", "e"], iter(rows))
        cursor.execute("SELECT * FROM t")
        assert cursor.fetchall() == rows
