"""Issuing API tokens and recognising them."""

import hashlib
import secrets

from django.contrib.auth.models import Group, User
from django.db import transaction
from rest_framework.authentication import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed

from audit.models import Token
from audit.roles import Role
from engine.errors import Refusal


@transaction.atomic
def issue_token(username: str, role: Role) -> str:
    """Give the user the role, creating the user if need be, and return the secret."""
    user = User.objects.filter(username=username).first()
    if user is None:
        user = User(username=username, is_staff=role != Role.INTEGRATION)
        user.set_unusable_password()
        user.full_clean()
        user.save()
    elif not user.is_active:
        raise Refusal(f"The user {username} is deactivated.")
    user.groups.add(Group.objects.get_or_create(name=role.value)[0])
    secret = secrets.token_hex(24)
    Token.objects.create(user=user, role=role, prefix=secret[:8], digest=digest_of(secret))
    return secret


class HashedTokenAuthentication(TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        token = Token.objects.select_related("user").filter(digest=digest_of(key)).first()
        if token is None or not token.user.is_active:
            raise AuthenticationFailed("This token is not valid.")
        return token.user, token


def digest_of(secret: str) -> str:
    # A fast hash is enough: the secret is random, so there is nothing to guess.
    return hashlib.sha256(secret.encode()).hexdigest()
