using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace PeakTrack.Tests;

/// <summary>One headless Chromium for the tests of a class. It starts with the first page, so a missing one skips tests.</summary>
public sealed class Browser : IAsyncDisposable
{
    private static readonly string[] Quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"];

    private IPlaywright? _driver;
    private IBrowser? _chromium;

    /// <summary>
    /// Opens a page and works it. Then there must have been no error, no request but for its news, and no sideways scrolling.
    /// </summary>
    public async Task Visit(string path, Func<IPage, Task> work, string fragment = "", bool isDarkPhone = false)
    {
        string program = Repository.Program("chromium"), address = new Uri(path).AbsoluteUri;
        _driver ??= await Playwright.CreateAsync();
        _chromium ??= await _driver.Chromium.LaunchAsync(new() { ExecutablePath = program, Args = Quiet });
        await using IBrowserContext context = await _chromium.NewContextAsync(new()
        {
            ViewportSize = new() { Width = isDarkPhone ? 360 : 1200, Height = 900 },
            ColorScheme = isDarkPhone ? ColorScheme.Dark : ColorScheme.Light,
            HasTouch = isDarkPhone,
        });
        IPage page = await context.NewPageAsync();
        ConcurrentQueue<string> faults = [], requests = [];
        page.Console += (_, message) => faults.Enqueue(message.Text);
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Request += (_, request) => requests.Enqueue(request.Url);

        await page.GotoAsync(address + fragment);
        Assert.Empty(faults);
        await page.WaitForFunctionAsync(
            "() => [...document.querySelectorAll('figure > svg')].every(svg => svg.hasAttribute('role'))");
        await work(page);

        Assert.Equal(
            0, await page.EvaluateAsync<int>("document.documentElement.scrollWidth - document.documentElement.clientWidth"));
        Assert.DoesNotMatch("NaN|undefined|Infinity", await page.Locator("main").InnerHTMLAsync());
        Assert.Empty(faults);
        Assert.Equal([address], requests.Where(request => !request.StartsWith($"{address}news?", StringComparison.Ordinal)));
    }

    public async ValueTask DisposeAsync()
    {
        await (_chromium?.DisposeAsync() ?? ValueTask.CompletedTask);
        _driver?.Dispose();
    }
}

/// <summary>Reads pages as a person would.</summary>
internal static class Reader
{
    /// <summary>A name that breaks a page which pastes it into HTML, JSON or its own template.</summary>
    public const string Hostile = "</script><!-- script --><b>\"&amp;$1";

    public static JsonElement DataOf(string page) =>
        JsonElement.Parse(Regex.Match(page, """<script id="data" type="application/json">(.*?)</script>""").Groups[1].Value);

    public static double[][] Rows(this JsonElement parent, string name) =>
        [.. parent.GetProperty(name).EnumerateArray().Select(row => row.Numbers())];

    public static ILocator Figure(this IPage page, string title) =>
        page.Locator("figure").Filter(new() { Has = page.GetByRole(AriaRole.Img, new() { Name = title, Exact = true }) });

    public static ILocator Button(this IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public static Task Drag(this ILocator figure, int from, int to) => figure.DragToAsync(
        figure, new() { SourcePosition = new() { X = from, Y = 120 }, TargetPosition = new() { X = to, Y = 120 } });

    public static Task Choose(this IPage page, string label, string option) =>
        page.GetByLabel(label, new() { Exact = true }).SelectOptionAsync(new SelectOptionValue { Label = option });

    public static Task<string[][]> Table(this IPage page, string section) =>
        page.GetByRole(AriaRole.Region, new() { Name = section, Exact = true }).Locator("tr")
            .EvaluateAllAsync<string[][]>("rows => rows.map(row => [...row.cells].map(cell => cell.textContent))");

    public static async Task<double> Fact(this ILocator scope, string name) =>
        Number(await scope.Locator($"dt:text-is('{name}') + dd").InnerTextAsync());

    public static double Number(string text) => Text.ToNumber(text.Replace(",", "", StringComparison.Ordinal), "A number shown");

    /// <summary>
    /// The points of a path that were reached by M or L, in the axes' units, as the ticks of linear axes tell them.
    /// </summary>
    public static Task<double[][]> ReadOff(this ILocator figure, string path) =>
        figure.Locator(path).First.EvaluateAsync<double[][]>("""
        path => {
          const axis = (name, attribute, offset) => {
            const ticks = [...path.closest("figure").querySelectorAll(`text.${name}`)].slice(0, 2);
            const [[p, u], [q, v]] =
                ticks.map(tick => [tick.getAttribute(attribute) - offset, +tick.textContent.replace("k", "e3")]);
            return pixel => u + (v - u) * (pixel - p) / (q - p);
          };
          const [x, y] = [axis("x-tick", "x", 0), axis("y-tick", "y", 4)];
          return [...path.getAttribute("d").matchAll(/[ML]([-\d.]+)[ ]([-\d.]+)/g)].map(match => [x(match[1]), y(match[2])]);
        }
        """);
}
