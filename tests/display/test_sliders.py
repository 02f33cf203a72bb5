import base64
import re

import matplotlib.pyplot as plt
import pytest

import lifecalc as lc


def line(slope=2, height=0):
    """A "straight" <line>."""
    plt.plot([0, 1], [height, height + slope])
    plt.ylim(0, 5)


def test_one_output_in_three_forms_that_start_on_the_same_frame():
    forms = lc.explore(line, slope=[1, 2, 3], height=[0, 1])._repr_mimebundle_()
    assert "application/vnd.jupyter.widget-view+json" in forms
    frames = re.findall(
        r'<img[^>]*?(none)?" src="data:image/png;base64,([^"]+)"', forms["text/html"]
    )
    assert len({png for _, png in frames}) == 6
    assert [png for hidden, png in frames if not hidden] == [forms["image/png"]] == [frames[2][1]]
    assert not plt.get_fignums()


def test_the_live_sliders_show_the_frame_for_their_values():
    *sliders, picture = lc.explore(line, slope=[1, 2, 3], height=[0, 1])._widget().children
    sliders[0].label, sliders[1].label = "3", "1"
    same = lc.explore(lambda slope: line(slope, 1), slope=[3, 1])._repr_mimebundle_()["image/png"]
    assert bytes(picture.value) == base64.b64decode(same)


def test_text_stays_text():
    def named(who):
        """A "named" <line>."""
        line()

    page = lc.explore(named, who=['"><script>', "b"])._repr_mimebundle_()["text/html"]
    assert "<script>" not in page
    assert 'alt="A &quot;named&quot; &lt;line&gt;."' in page


def test_a_figure_already_open_is_left_alone():
    mine = plt.figure()
    lc.explore(line, slope=[1, 2])
    assert plt.get_fignums() == [mine.number]
    assert not mine.axes


@pytest.mark.parametrize(
    ("draw", "sliders", "message"),
    [
        (line, {}, "needs a slider"),
        (line, {"slope": 2}, "slope must list two or more values; got 2"),
        (line, {"angle": [1, 2]}, "must match the arguments of draw"),
        (line, {"slope": [5, 6]}, "default of slope in draw must be one of"),
        (line, {"slope": range(20), "height": range(20)}, "200 combinations at most; got 400"),
        (lambda slope: None, {"slope": [1, 2]}, "must draw a figure"),
        (3, {"slope": [1, 2]}, "draw must be a function"),
    ],
)
def test_bad_input(draw, sliders, message):
    with pytest.raises(ValueError, match=message):
        lc.explore(draw, **sliders)


def test_the_page_repeats_each_frames_title_as_text():
    def draw(k=1):
        plt.plot([0, k])
        plt.title(f'<b>"{k}"</b>')

    page = lc.explore(draw, k=[0, 1])._repr_mimebundle_()["text/html"]
    assert 'data-result="&lt;b&gt;&quot;0&quot;&lt;/b&gt;"' in page
    assert ">&lt;b&gt;&quot;1&quot;&lt;/b&gt;</p>" in page
