r"""Field books before any computation: their records, the user's corrections, and several books as one.

Start with `joining.join_setups`, which numbers the setups of all the books and finds the rows that a later book only
repeats. `renumbering` keeps the books' point numbers apart, and `corrections` changes values without touching a file.
When a file changes, `versions` finds its records again and `carrying` moves the corrections to them. Here the second
day's export repeats rows 0 and 1, and adds one of its own:

>>> from smernik.core.fieldwork.books.joining import join_setups
>>> from smernik.formats.fieldbooks.detect import read_field_book
>>> monday = "station,target,direction,distance\n501,502,0,100\n501,1,100,25\n"
>>> tuesday = monday + "501,2,150,40\n"
>>> joined = join_setups([read_field_book(text).observations for text in (monday, tuesday)])
>>> joined.setup.tolist(), joined.repeats.tolist()
([0, 0, 0, 0, 0], [-1, -1, 0, 1, -1])
"""
