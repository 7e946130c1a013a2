"""Single sign-on through OpenID Connect. Authlib checks the state, nonce, signature and claims."""

import logging
from typing import Any

from authlib.common.errors import AuthlibBaseError
from authlib.integrations.django_client import OAuth
from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.models import Group, User
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from joserfc.errors import JoseError
from requests import RequestException

from audit.context import because
from audit.models import Access
from audit.roles import Role
from engine.errors import Refusal

logger = logging.getLogger(__name__)
_FAILURES = (AuthlibBaseError, JoseError, RequestException)


def begin(request: HttpRequest) -> HttpResponse:
    back = request.build_absolute_uri(reverse("sso-return"))
    try:
        response: HttpResponse = _provider().authorize_redirect(request, back)
    except _FAILURES as error:
        return _failed(request, "The sign-on provider could not be reached.", error)
    return response


def finish(request: HttpRequest) -> HttpResponse:
    expected = {"iss": {"values": [settings.OIDC["issuer"], settings.OIDC["issuer"].rstrip("/")]}}
    try:
        user = user_for(
            _provider().authorize_access_token(request, claims_options=expected)["userinfo"]
        )
    except Refusal as refusal:
        return _failed(request, str(refusal), refusal)
    except (*_FAILURES, KeyError) as error:
        return _failed(request, "The sign-on provider did not vouch for you. Try again.", error)
    auth.login(request, user, "audit.roles.RoleBackend")
    return redirect("admin:index")


@transaction.atomic
@because("Single sign-on")
def user_for(claims: dict[str, Any]) -> User:
    """Known by the provider's subject. A name or an address never opens an existing account."""
    if access := Access.objects.filter(subject=claims["sub"]).first():
        user = access.user
    else:
        name = str(claims.get("preferred_username") or claims.get("email") or claims["sub"])[:150]
        if User.objects.filter(username__iexact=name).exists():
            raise Refusal(
                f"There is already a user {name}. An administrator can give it your single "
                f"sign-on subject, {claims['sub']}."
            )
        user = User.objects.create_user(name, claims.get("email") or "", is_staff=True)
        Access.objects.create(user=user, subject=claims["sub"])
    if not user.is_active:
        raise Refusal(f"The user {user} is inactive.")
    if claim := settings.OIDC["roles_claim"]:
        held = claims.get(claim) or []
        held = [held] if isinstance(held, str) else held
        user.groups.set(Group.objects.filter(name__in=[r for r in Role.values if r in held]))
    return user


def _provider() -> Any:
    if not settings.OIDC["issuer"]:
        raise Http404
    return OAuth().register(
        "sso",
        client_id=settings.OIDC["client_id"],
        client_secret=settings.OIDC["client_secret"],
        server_metadata_url=f"{settings.OIDC['issuer'].rstrip('/')}/.well-known/openid-configuration",
        client_kwargs={
            "scope": "openid email profile",
            "code_challenge_method": "S256",
            "default_timeout": 10,
        },
    )


def _failed(request: HttpRequest, message: str, error: Exception) -> HttpResponse:
    logger.warning("Single sign-on failed: %s", error)
    messages.error(request, message)
    return redirect("admin:login")
