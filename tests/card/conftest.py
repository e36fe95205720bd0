"""The card of a user with few permissions."""

import pytest

from tests.support.card import Guest


@pytest.fixture
async def guest(hass, hass_ws_client, hass_read_only_user, hass_read_only_access_token, user):
    client = await hass_ws_client(hass, hass_read_only_access_token)
    return Guest(hass, client, hass_read_only_user)
