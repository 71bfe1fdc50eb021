"""The calculator dock: one row of a task, typed into a form and computed by the task's own algorithm.

Start with `dock.CalculatorDock`. It hands what is typed in the `form` to `algorithms.job.calculator`, and shows the
answer through `wording` and on the `canvas`. `keeping` puts the result into the job or a layer. Here the base is one
side of a square of 100 m, so the inaccessible side opposite is as long:

>>> from qgis.PyQt.QtCore import QStringListModel
>>> from smernik.algorithms.job.calculator.answer import answer_to
>>> from smernik.algorithms.job.calculator.tasks import calculator_tasks
>>> from smernik.core.angles import AngleUnit
>>> from smernik.ui.calculator.form import Form
>>> task = next(task for task in calculator_tasks() if task.algorithm.key == "inaccessible_distance")
>>> form = Form(task, QStringListModel())
>>> for name, text in {"base": "100", "angle_1": "50", "angle_2": "50", "angle_3": "50", "angle_4": "50"}.items():
...     form.inputs[name].setText(text)
>>> answer_to(form.question(AngleUnit.GON, {}), None).result.columns["distance"].round(3).tolist()
[100.0]
"""
