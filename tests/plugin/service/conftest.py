import os

import pytest

import kanaseek
from tests.plugin.managed.places import PEOPLE
from tests.plugin.service.running import Page, Service, start_browser


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    with Service(tmp_path_factory.mktemp("served")) as service:
        yield service
        assert "Traceback" not in service.log


@pytest.fixture
def people(service):
    """The shared service's only index, made afresh by this process."""
    with kanaseek.open_index("people", fields=["name"], id_field="id", home=service.home) as index:
        index.add(PEOPLE)
        yield index
    for name in kanaseek.list_indexes(home=service.home):
        kanaseek.drop_index(name, home=service.home)


@pytest.fixture(scope="session")
def browser():
    if not (driver := start_browser()):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium and chromedriver are not on PATH")
    yield driver
    driver.quit()


@pytest.fixture
def page(browser, service, people):
    """No test may leave a script error or a breach of the content security policy in the console."""
    browser.get_log("browser")
    yield Page(browser, service)
    browser.get("about:blank")
    assert [line for line in browser.get_log("browser") if line["source"] != "network"] == []
