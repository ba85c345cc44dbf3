namespace Bench.Cli.Tests;

public sealed class KeyedWindowTests
{
    [Theory]
    [InlineData("2 30", 30.0, 0)]
    [InlineData("2 12 Spacebar 2", 12.0, 1)]
    [InlineData("2 1 N 2", 0.0, null)]
    [InlineData("1 Spacebar N 1 30", 30.0, 0)]
    [InlineData("2 12 Spacebar 1 Spacebar N 1", 12.0, 1)]
    [InlineData("2 12 Spacebar 1.9 Backspace 18", 30.0, 0)]
    [InlineData("2 12 N 1 Backspace 5 Spacebar 2", 17.0, 1)]
    [InlineData("2 12 P 600 Spacebar P 3 Spacebar 2", 15.0, 1)]
    [InlineData("2 29.9 Enter A Escape Spacebar 1 1", 29.9, 1)]
    public void Only_the_time_that_is_watched_counts(string secondsAndKeys, double watchedS, int? failures)
    {
        var window = new KeyedWindow(TimeSpan.FromSeconds(2), TimeSpan.FromSeconds(30));

        foreach (var word in secondsAndKeys.Split(' '))
        {
            Assert.Null(window.Result);
            Assert.InRange(window.Line.Length, 1, 79);
            if (Numbers.TryParse(word, out var seconds))
            {
                window.Advance(TimeSpan.FromSeconds(seconds));
            }
            else
            {
                window.Press(Enum.Parse<ConsoleKey>(word));
            }
        }

        Assert.Equal(new FailureSample(TimeSpan.FromSeconds(watchedS), failures), window.Result);
    }

    [Fact]
    public void The_line_shows_the_wait_and_then_the_time_left()
    {
        var window = new KeyedWindow(TimeSpan.FromSeconds(2), TimeSpan.FromHours(1));
        var waiting = window.Line;

        window.Advance(TimeSpan.FromSeconds(2));
        window.Advance(TimeSpan.FromMinutes(15));

        Assert.Equal("Waiting for the picture: 2 s", waiting);
        Assert.Equal("WATCH [#####...............] 2700 s left   Space: failure   N: no picture", window.Line);
    }
}
