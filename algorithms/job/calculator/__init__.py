r"""The calculator with no window: it solves one typed row of a task, by the task's own algorithm.

Start with `answer.answer_to`. It takes a `Question`, which is one of the `tasks` with the text of each column, and the
`known` points of a job or a layer. These two points lie 30 m apart in Y and 40 m in X:

>>> from smernik.algorithms.job.calculator.answer import Question, answer_to
>>> from smernik.algorithms.job.calculator.known import Known
>>> from smernik.algorithms.job.calculator.tasks import calculator_tasks
>>> from smernik.algorithms.job.engine.computation import compute
>>> from smernik.algorithms.job.stored.contents import LIST, Contents, JobFile
>>> from smernik.core.angles import AngleUnit
>>> known = JobFile("known.txt", LIST, b"1 748000 1104000\n2 748030 1104040\n")
>>> task = next(task for task in calculator_tasks() if task.algorithm.key == "bearing_distance")
>>> question = Question(task, {"station": "1", "target": "2"}, {}, AngleUnit.GON)
>>> answer_to(question, Known.of_job(compute(Contents(files=(known,))), "job")).result.columns["distance"].tolist()
[50.0]
"""
