from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("rules", "0001_initial"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="ruleversion",
            index=models.Index(fields=["trade_date"], name="versions_by_trade_date"),
        ),
    ]
