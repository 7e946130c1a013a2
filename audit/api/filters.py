from typing import Any

from django_filters.rest_framework import CharFilter, FilterSet


def filters(model: Any, fields: Any = (), **keys: str) -> type:
    """Filters on plain `fields`, and on related records by their key or code."""
    meta = type("Meta", (), {"model": model, "fields": fields})
    declared = {name: CharFilter(field_name=path) for name, path in keys.items()}
    return type(f"{model.__name__}Filter", (FilterSet,), {"Meta": meta, **declared})
