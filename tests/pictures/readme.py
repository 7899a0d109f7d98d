"""The README's pictures: the Situation tab and then the run, and a printed plan."""

from PIL import Image

from tests.pictures import first_day
from tests.pictures.studio import wait


def play(studio):
    first_day.open_the_example(studio)
    first_day.enter_the_forecast(studio, shoot=False)
    keep_pages(studio, first_day.issue(studio))
    first_day.acknowledge(studio)
    first_day.report_a_new_fire(studio, shoot=False)
    frames = [(studio.grab(), 4000), *the_run(studio)]
    images = [picture.quantize(128, 2, dither=0) for picture, _milliseconds in frames]
    images[0].save(
        studio.folder / "run.gif",
        save_all=True,
        append_images=images[1:],
        duration=[milliseconds for _picture, milliseconds in frames],
        loop=0,
    )


def the_run(studio):
    studio.open_example("example")
    yield studio.grab(), 1200
    studio.window.run()
    while studio.window.planner.running:
        wait(100)
        yield studio.grab(), 130
    studio.settle()
    yield studio.grab(), 3000


def keep_pages(studio, sheet):
    pages = [studio.page(sheet, number, 60) for number in (1, 2, 3)]
    width, height = pages[0].size
    row = Image.new("L", (3 * width + 16, height + 8), 160)
    for place, page in enumerate(pages):
        row.paste(page, (4 + place * (width + 4), 4))
    row.save(studio.folder / "sheet.png", optimize=True)
