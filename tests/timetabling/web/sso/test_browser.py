from playwright.sync_api import expect


def test_in_a_browser_that_enforces_form_action(open_page, live_server, provider, invitation, settings):
    """`open_page` fails the test on any breach of the policy. The provider is another origin."""
    settings.SITE_URL, settings.PASSWORDS_ARE_ON = "", False
    settings.OIDC = provider.register(live_server.url)
    provider.add_account("ipe", email="ipe@example.edu", email_verified=True)
    page = open_page()
    assert "form-action 'self'" in page.goto("/").headers["content-security-policy"].split("; ")
    page.get_by_role("link", name="Sign in with Campus ID").click()
    page.get_by_placeholder("sub").fill("ipe")
    page.get_by_role("button", name="Authorize").click()

    page.get_by_role("link", name="Say when I can teach").click()
    page.get_by_role("button", name="Monday", exact=True).click()
    page.get_by_role("button", name="Send my answer").click()
    expect(page.get_by_text("Your answer was saved")).to_be_visible()
    assert page.url.endswith(f"/me/availability/{invitation.pk}/")
    expect(page.get_by_text("This link is yours alone")).to_have_count(0)

    page.get_by_role("link", name="Timetabling").click()
    page.get_by_role("link", name="My availability").click()
    expect(page.get_by_role("link", name="Change my answer")).to_be_visible()
    available = page.locator("td [data-state=a]").evaluate_all("all => all.map(cell => cell.dataset.day)")
    assert set(available) == {"Monday"}

    page.get_by_role("button", name="Account").click()
    page.get_by_role("button", name="Sign out").click()
    expect(page.get_by_role("link", name="Sign in with Campus ID")).to_be_visible()
    page.goto("/me/")
    assert "/accounts/sign-in/" in page.url
