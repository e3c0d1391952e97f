"""All compiled code. It works on the arrays of `layout`, and allocates nothing."""
