import re


def menu(browser, url):
    """{link: whether it is marked as the present page}"""
    drawn = re.search(r'id="nav-sidebar-apps".*</ol>', browser.get(url).text, re.DOTALL)[0]
    drawn = drawn.partition("</nav>")[0]
    links = re.findall(r'<li>\s*<a href="([^"]+)" class="([^"]+)"', drawn)
    return {link: "active" in classes.split() for link, classes in links}


def test_each_user_gets_the_pages_that_they_may_open(admin_client, browser):
    assert "/admin/auth/user/" in menu(admin_client, "/admin/status/")
    approvers = menu(browser, "/admin/status/")
    assert "/admin/auth/user/" not in approvers
    assert {"/admin/filings/filing/", "/admin/status/"} <= set(approvers)


def test_only_the_nearest_page_is_marked(browser):
    for url in ("/admin/filings/filing/", "/admin/filings/filing/register/"):
        assert [link for link, marked in menu(browser, url).items() if marked] == [url]
