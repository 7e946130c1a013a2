"""Schemathesis sends valid and invalid requests, and holds the answers to the schema."""

import json
import os
from functools import cache

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from drf_spectacular.generators import SchemaGenerator
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from rest_framework.renderers import JSONRenderer
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from strikebook.urls import router

pytestmark = pytest.mark.schema
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
GOOD = {
    "exchange": "COMEX",
    "regulation": "40.6(a)",
    "month": "2020-05",
    "on": "2020-03-16",
    "strike": "14.5",
}


EXAMPLES = int(os.environ.get("SCHEMA_EXAMPLES", 6))


@cache
def document():
    return SchemaGenerator().get_schema(public=True)


@pytest.fixture
def session(admin_client, records):
    for signal in (request_started, request_finished):  # or the test's transaction would end
        signal.disconnect(close_old_connections)
    yield {"sessionid": admin_client.cookies["sessionid"].value, "csrftoken": "a" * 32}
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.mark.parametrize(("prefix", "view"), [entry[:2] for entry in router.registry])
def test_no_request_breaks_the_server_or_the_schema(session, prefix, view):
    schema = schemathesis.openapi.from_dict(json.loads(JSONRenderer().render(document())))
    schema.app = WSGIHandler()
    record = view.queryset is not None and view.queryset.model.objects.order_by("pk").last()
    key = getattr(record, "key", "COMEX-SO") if prefix != "products" else "COMEX-SO"
    real = {"id": getattr(record, "pk", 1), "code": "COMEX", "key": key}
    operations = [found.ok() for found in schema.get_all_operations()]
    operations = [op for op in operations if op.path.startswith(f"/api/v1/{prefix}/")]
    assert operations
    for operation in operations:
        cases = st.one_of(
            operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode
        )

        @settings(
            max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck)
        )
        @given(cases, st.integers(0, 3))
        def send(case, luck):
            # Random keys name no record, and would test nothing but the 404.
            if luck < 3 and isinstance(case.path_parameters, dict):
                case.path_parameters = {name: real[name] for name in case.path_parameters}
            if luck < 2 and isinstance(case.query, dict):
                case.query = {name: GOOD.get(name, value) for name, value in case.query.items()}
            headers = {"X-CSRFToken": session["csrftoken"], "If-Match": "*"}
            with transaction.atomic():
                response = case.call(cookies=session, headers=headers, base_url="http://localhost")
                transaction.set_rollback(True)
            assert response.status_code not in {401, 403}, response.text
            case.validate_response(response, checks=CHECKS)

        send()
