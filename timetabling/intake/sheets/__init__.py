"""Spreadsheets in and out. A sheet is read in these stages:

1. `files` turns bytes into sheets of text.
2. `tables` and `grids` turn lists and grids into the same records. `finding` chooses between them, and
   `selection` among a workbook's sheets.
3. `meanings` says what each column, or part of a cell, holds. A new word for a heading goes in
   `meanings.headings`, and a new combination of terms in `meanings.evidence`. `meanings.revision` corrects
   meanings by the other columns, and `tables.behaviour` judges those that are left over. A new meaning goes
   in `columns` too.
4. `cells` reads single values, and `slots` a row's days and times.
5. `offering` (or `availability`) turns records into differences from the term. A test of whether a reading
   is plausible goes in `offering.checks`, and its question in `topics`, `class_topics`, `time_topics` or
   `room_topics`. `offering.reconciling` sets the rows that are read against those of the sheet.
6. `accounting` tells what became of each cell, and `importing` saves the differences.
"""
