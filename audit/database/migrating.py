"""Migrates a new database, building each historical model only when a step asks for it.

After every step, Django builds again each model that is related to the one that changed. Here
nearly all are related, through users and exchanges, so that is most of what a migration costs.
The steps and their SQL are Django's own.
"""

from collections.abc import Iterator
from typing import Any

from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.state import ModelState, ProjectState, StateApps
from django.db.migrations.utils import resolve_relation
from django.db.models import Model
from django.db.models.utils import make_model_tuple

Key = tuple[str, str]


class Executor(MigrationExecutor):
    """Stands in for Django's executor."""

    def _create_project_state(self, with_applied_migrations: bool = False) -> ProjectState:
        state = super()._create_project_state(with_applied_migrations)  # type: ignore[misc]
        return _State(state.models, state.real_apps)


class _Registry(StateApps):
    """The models at one step. Each is built on first use, with those that it refers to."""

    def __init__(self, real_apps: Any, models: dict[Key, ModelState]) -> None:
        self._unbuilt: dict[Key, ModelState] = {}
        super().__init__(real_apps, {})
        self._unbuilt = {key: model.clone() for key, model in models.items()}

    def get_model(
        self, app_label: str, model_name: str | None = None, require_ready: bool = True
    ) -> type[Model]:
        label = app_label if model_name is None else f"{app_label}.{model_name}"
        self.render_multiple(list(self._take(make_model_tuple(label))))
        return super().get_model(app_label, model_name, require_ready)

    def get_models(self, *args: Any, **kwargs: Any) -> list[type[Model]]:
        """Return every model. Django calls this to find the relations that lead to one."""
        self.build_all()
        return super().get_models(*args, **kwargs)

    get_models.cache_clear = StateApps.get_models.cache_clear  # type: ignore[attr-defined]

    def build_all(self) -> None:
        unbuilt, self._unbuilt = self._unbuilt, {}
        self.render_multiple(list(unbuilt.values()))

    def _take(self, key: Key) -> Iterator[ModelState]:
        """Remove and yield an unbuilt model, and every unbuilt one that it needs."""
        if (model := self._unbuilt.pop(key, None)) is None:
            return
        relations = [field.remote_field for field in model.fields.values() if field.remote_field]
        for name in (
            *model.bases,
            *(relation.model for relation in relations),
            *(getattr(relation, "through", None) for relation in relations),
        ):
            if isinstance(name, str):
                yield from self._take(resolve_relation(name, *key))
        yield model


class _State(ProjectState):
    """A state that forgets its built models at each change, where Django's builds them again."""

    _registry: _Registry | None = None

    @property
    def apps(self) -> _Registry:
        if self._registry is None:
            self._registry = _Registry(self.real_apps, self.models)
        return self._registry

    @apps.deleter
    def apps(self) -> None:
        self._registry = None

    def clone(self) -> "_State":
        clone = _State({key: model.clone() for key, model in self.models.items()}, self.real_apps)
        clone._registry = self._registry
        return clone

    def clear_delayed_apps_cache(self) -> None:
        """Build every model. Django calls this before it hands them to a migration's own code."""
        self.apps.build_all()

    def add_model(self, model_state: ModelState) -> None:
        super().add_model(model_state)
        del self.apps

    def remove_model(self, app_label: str, model_name: str) -> None:
        super().remove_model(app_label, model_name)
        del self.apps

    def rename_field(self, app_label: str, model_name: str, old_name: str, new_name: str) -> None:
        # This step alters fields in place, and the state before it, still unbuilt, shares them.
        for model in self.models.values():
            model.fields = {name: field.clone() for name, field in model.fields.items()}
        super().rename_field(app_label, model_name, old_name, new_name)

    def reload_model(self, app_label: str, model_name: str, delay: bool = False) -> None:
        del self.apps

    def reload_models(self, models: Any, delay: bool = True) -> None:
        del self.apps
