from copy import copy
from typing import Any

from django.db.models import Model
from rest_framework import serializers


class ReasonSerializer(serializers.Serializer[Any]):
    change_reason = serializers.CharField(
        write_only=True, required=False, allow_blank=True, help_text="Kept in the history."
    )


class RecordSerializer(ReasonSerializer, serializers.ModelSerializer[Any]):
    """Runs the model's own validation, so that the API and the admin refuse the same things."""

    def get_field_names(self, declared_fields: Any, info: Any) -> list[str]:
        return [*self.Meta.fields, "change_reason"]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        attrs.pop("change_reason", None)
        model: type[Model] = self.Meta.model
        record = copy(self.instance) if isinstance(self.instance, Model) else model()
        for field in model._meta.concrete_fields:
            if field.name in attrs:
                setattr(record, field.name, attrs[field.name])
        record.full_clean(exclude=[f.name for f in model._meta.fields if not f.editable])
        self.check_record(record)
        return attrs

    def check_record(self, record: Any) -> None:
        """Further checks of a record that is valid in itself."""


class FieldChangeSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    old = serializers.JSONField(allow_null=True)
    new = serializers.JSONField(allow_null=True)


class HistorySerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="change.pk", help_text="Names this state, to compare it.")
    at = serializers.DateTimeField(source="change.at")
    user = serializers.SerializerMethodField()
    channel = serializers.CharField(source="change.channel")
    request_id = serializers.UUIDField(source="change.request_id", allow_null=True)
    reason = serializers.CharField(source="change.reason")
    action = serializers.CharField(source="change.get_action_display")
    kind = serializers.CharField(source="change.kind")
    record = serializers.CharField(source="change.record")
    record_id = serializers.IntegerField(source="change.record_id")
    changes = FieldChangeSerializer(many=True)

    def get_user(self, entry: Any) -> str | None:
        return entry.change.user or None
