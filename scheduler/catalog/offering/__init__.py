"""A term's offering as plain values, and the one way to change it in bulk.

    stored = read_offering(week, disciplines=rows)
    differences = compare_offerings(stored, wanted)
    faults = check_differences(term, week, differences)
    apply_differences(term, week, differences)

`save_offering` compares and applies in one call, where no check is needed.
Problem files, spreadsheets, the next term and the API differ only in how they arrive at `wanted`.

To add a field, give it the same name in its model (scheduler/catalog/models, with a migration), in schema.py
and in its form (timetabling/web/catalog/forms). It may be a column, a foreign key or a many-to-many field.
The API and backups then have it. A room's field belongs in `TermRoom`, as a professor's does in
`Appointment`, unless it is the same in every term. For runs and problem files, also add the name to the
engine's dataclass (scheduler/engine/entities.py) and to its keys in scheduler/formats/problem_json.py.
The next term copies its value as it is, so one that names a class or a discipline must be mapped to the new
term's code there.

To add a kind of row, add an entry and a field of `Offering` in schema.py, and a line to `TABLES` in
tables.py. It can then be read, compared and applied, and its text and references are checked.
"""
