"""What all areas share: access checks, form fields and helpers for views."""
