"""The files of FET, the free timetabling program. docs/fet.md says what carries over."""
