using System.Text.Json;
using Microsoft.Playwright;
using PeakTrack.Lab.Pages;

namespace PeakTrack.Tests;

public sealed class PictureTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private readonly TempFolder _folder = new();

    private string Journal => _folder.PathOf("run.journal");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_page_of_a_running_model_shows_its_predictions_with_their_band()
    {
        SearchSpace space = new(new Variable(Reader.Hostile, 0, 10), new Variable("held", 1, 1), new Variable("y", 0, 10));
        using Tracker tracker = new(space, Goal.Minimize, new() { Live = true, Seed = 1, Journal = Journal });
        tracker.Drive(x => 3 + Math.Pow(x[0] - 6, 2) + Math.Pow(x[2] - 4, 2), 60);
        string html = RunPage.Of(Journal, TestContext.Current.CancellationToken);

        await browser.Visit(_folder.Write("page.html", html), async page =>
        {
            string[][] table = await page.Table("Current optima");
            Assert.Equal(("standard deviation", "best measured", "measured"), (table[0][2], table[^1][0], table[^1][2]));
            Assert.Equal(tracker.Best!.Value, Reader.Number(table[1][1]), 1e-3);
            ILocator figure = page.Figure($"Predicted value along {Reader.Hostile}");
            double[] lowest = (await figure.ReadOff(".band")).MinBy(point => point[1])!;
            Assert.Equal([6, 3], lowest, (a, b) => Math.Abs(a - b) < 1.5);
            Assert.Equal(2, await page.Locator(".band").CountAsync());
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_run_without_a_known_model_has_a_page_without_a_picture(bool isUnknown)
    {
        Algorithm algorithm = isUnknown ? new Leaper() : new Mpso();
        using (Tracker tracker = new(SearchSpace.Cube(1, 0, 9), Goal.Maximize, new() { Algorithm = algorithm, Journal = Journal }))
        {
            tracker.Drive(x => x[0], 20);
        }

        JsonElement data = Reader.DataOf(RunPage.Of(Journal, TestContext.Current.CancellationToken));

        Assert.Equal(JsonValueKind.Null, data.GetProperty("model").ValueKind);
        Assert.Equal(20, data.GetProperty("counts").Whole("evaluations"));
    }
}
