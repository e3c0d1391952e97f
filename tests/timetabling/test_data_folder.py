import os
import stat
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from timetabling.data_folder import compiler_cache, stored_secret_key, user_data_folder


@pytest.fixture
def unwritable(tmp_path):
    """A folder beneath a file, which not even root can create."""
    (tmp_path / "file").touch()
    return tmp_path / "file" / "data"


def test_the_key_is_kept_and_only_its_owner_can_read_it(tmp_path):
    key = stored_secret_key(tmp_path / "new")
    assert len(key) >= 50
    assert stored_secret_key(tmp_path / "new") == key != stored_secret_key(tmp_path / "other")
    assert stat.S_IMODE((tmp_path / "new").stat().st_mode) == 0o700
    assert stat.S_IMODE((tmp_path / "new" / "secret_key").stat().st_mode) == 0o600


def test_all_who_start_together_get_one_key(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        for folder in (tmp_path / str(attempt) for attempt in range(30)):
            assert len(set(pool.map(stored_secret_key, [folder] * 8))) == 1
            assert [path.name for path in folder.iterdir()] == ["secret_key"]


def test_the_key_is_kept_without_hard_links(tmp_path, monkeypatch):
    def refuse(*arguments):
        raise PermissionError

    monkeypatch.setattr(Path, "hardlink_to", refuse)
    assert stored_secret_key(tmp_path) == stored_secret_key(tmp_path)


def test_an_unwritable_folder_gives_a_key_for_one_process(unwritable):
    assert stored_secret_key(unwritable) != stored_secret_key(unwritable)


def test_the_cache_is_in_the_folder_or_else_in_one_steady_place(tmp_path, unwritable, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert compiler_cache(tmp_path) == tmp_path / "cache" / "numba"
    assert compiler_cache(unwritable) == tmp_path / f"timetabling-cache-{os.getuid()}"


def test_another_users_cache_is_not_used(tmp_path, unwritable, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr(os, "getuid", lambda: 54321)
    (theirs := tmp_path / "timetabling-cache-54321").mkdir()
    assert compiler_cache(unwritable) != theirs


@pytest.mark.parametrize(
    ("platform", "folder"),
    [("linux", "/home/ipe/.local/share"), ("darwin", "/home/ipe/Library/Application Support")],
)
def test_a_users_folder_follows_the_system(monkeypatch, platform, folder):
    monkeypatch.setenv("HOME", "/home/ipe")
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    monkeypatch.setattr("sys.platform", platform)
    assert user_data_folder() == Path(folder) / "timetabling"
