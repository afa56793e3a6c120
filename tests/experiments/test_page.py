import base64
import io
from html.parser import HTMLParser

import matplotlib
import pytest
from exolimb.core.errors import InputError
from exolimb.experiments.report.figures import styled_figure
from exolimb.experiments.report.page import Check, Page
from PIL import Image

AWKWARD = "\"><script>a & 'b'</script> $\\bad{$ µ"


class Parsed(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.texts.append(data)

    def all(self, name):
        return [attributes for tag, attributes in self.tags if tag == name]


def picture(kind):
    buffer = io.BytesIO()
    Image.new("RGB", (2, 2)).save(buffer, kind)
    return buffer.getvalue()


def test_text_stays_text_everywhere(tmp_path):
    page = Page(AWKWARD, AWKWARD)
    for add in (page.heading, page.paragraph, page.commands):
        add(AWKWARD)
    page.bullets([AWKWARD])
    page.headlines({AWKWARD: AWKWARD})
    page.table([AWKWARD], [[AWKWARD], [Check(True, AWKWARD)]])
    page.image(picture("png"), AWKWARD, AWKWARD)
    parsed = Parsed(page.write(tmp_path / "new" / "report.html").read_text("utf-8"))
    assert not parsed.all("script")
    assert sum(AWKWARD in text for text in parsed.texts) == 13
    assert parsed.all("img")[0]["alt"] == AWKWARD


def test_a_file_name_that_is_not_unicode_can_be_saved(tmp_path):
    assert "caf?" in Page("caf\udce9").write(tmp_path / "report.html").read_text("utf-8")


def test_checks_do_not_rely_on_colour():
    page = Page("Checks")
    page.table(["a", "b"], [[Check(True), Check(False)]])
    assert {"✓ pass", "✗ fail"} <= set(Parsed(page.html()).texts)


@pytest.mark.parametrize("kind", ["png", "gif", "webp", "jpeg"])
def test_images_are_embedded_whole(kind):
    page = Page("Images")
    page.image(picture(kind), "a square")
    prefix, _, content = Parsed(page.html()).all("img")[0]["src"].partition(",")
    assert (prefix, base64.b64decode(content)) == (f"data:image/{kind};base64", picture(kind))


def test_other_bytes_are_refused():
    with pytest.raises(InputError, match="png"):
        Page("Images").image(b"<svg/>", "a drawing")


@pytest.mark.filterwarnings("error")
def test_figures_take_any_text_and_leave_matplotlib_alone():
    page = Page("Figures")
    with styled_figure(1.5, 6) as figure:
        axes = figure.subplots()
        axes.bar([AWKWARD, "上腕"], [1, 2])
        axes.set_title(AWKWARD)
    page.figure(figure, "two bars")
    assert matplotlib.rcParams["text.parse_math"]
    assert len(Parsed(page.html()).all("img")) == 1
