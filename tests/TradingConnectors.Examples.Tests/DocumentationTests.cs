using System.Text.RegularExpressions;
using Snippets;
using TradingConnectors.Local;
using TradingConnectors.Strategies.Testing;
using TradingConnectors.Testing;

namespace TradingConnectors.Examples.Tests;

[Collection<ConsoleCapture>]
public partial class DocumentationTests
{
    private static readonly string Root = SharedData.RepositoryRoot;

    private static readonly string Docs = Path.Combine(Root, "docs");
    private static readonly string Contents = Path.Combine(Docs, "README.md");

    /// <summary>The pages at any depth, except those in <c>docs/api</c>, whose links docfx resolves.</summary>
    private static IEnumerable<string> ManualPages =>
        Directory.GetFiles(Docs, "*.md", SearchOption.AllDirectories).Where(page => Path.GetDirectoryName(page) != Path.Combine(Docs, "api"));

    private static IEnumerable<string> Pages =>
    [
        .. Directory.GetFiles(Root, "*.md"),
        Path.Combine(Root, "src", "README.md"),
        .. Directory.GetDirectories(Path.Combine(Root, "tests")).SelectMany(folder => Directory.GetFiles(folder, "README.md")),
        .. ManualPages,
    ];

    [Fact]
    public void Every_snippet_in_the_docs_is_an_excerpt_of_compiled_code()
    {
        var compiled = Directory.GetFiles(Path.Combine(Root, "tests", "TradingConnectors.Examples.Tests", "Snippets")).Select(File.ReadAllText).Select(Statements).ToList();
        var snippets = Pages.SelectMany(page => CodeBlock().Matches(File.ReadAllText(page))).Select(match => Statements(match.Groups[1].Value)).ToList();

        Assert.NotEmpty(snippets);
        Assert.All(snippets, snippet => Assert.Contains(compiled, source => source.Contains(snippet)));
    }

    [Fact]
    public void Every_link_between_pages_leads_to_a_file()
    {
        var targets = Pages.SelectMany(page => LocalLink().Matches(File.ReadAllText(page)).Select(link => Path.Combine(page, "..", link.Groups[1].Value))).ToList();

        Assert.NotEmpty(targets);
        Assert.All(targets, target => Assert.True(File.Exists(Path.GetFullPath(target)), target));
    }

    [Fact]
    public void Every_link_to_a_section_leads_to_a_heading()
    {
        var links = Pages.SelectMany(page => SectionLink().Matches(File.ReadAllText(page)).Select(link => (Page: page, File: link.Groups[1].Value, Anchor: link.Groups[2].Value))).ToList();

        Assert.NotEmpty(links);
        Assert.DoesNotContain(links, link => !Anchors(link.File == "" ? link.Page : Path.GetFullPath(Path.Combine(link.Page, "..", link.File))).Contains(link.Anchor));
    }

    [Fact]
    public void The_table_of_contents_lists_every_page()
    {
        var listed = LocalLink().Matches(File.ReadAllText(Contents)).Select(link => Path.GetFullPath(link.Groups[1].Value, Docs));

        Assert.Empty(ManualPages.Select(Path.GetFullPath).Except([Path.GetFullPath(Contents), .. listed]));
    }

    [Fact]
    public void Every_reason_code_is_documented()
    {
        var page = File.ReadAllText(Path.Combine(Docs, "reference", "reason-codes.md"));

        Assert.All(Enum.GetNames<EndReason>(), name => Assert.Contains($"`{System.Text.Json.JsonNamingPolicy.SnakeCaseUpper.ConvertName(name)}`", page));
    }

    [Fact]
    public void The_troubleshooting_guide_says_what_to_do_about_every_reason()
    {
        var page = File.ReadAllText(Path.Combine(Docs, "guides", "troubleshooting.md"));

        Assert.All(Enum.GetNames<EndReason>(), name => Assert.Contains($"`{name}`", page));
    }

    [Fact]
    public async Task The_troubleshooting_snippet_prints_why_its_order_failed()
    {
        await using var exchange = new LocalExchange();
        await using var connector = new Connector(exchange.Venue("alice"));
        await connector.StartAsync(TestContext.Current.CancellationToken);

        Assert.Contains("Failed, BelowMinimum: The amount", await PrintedByAsync(() => BotManual.ExplainAsync(connector)));
    }

    [Fact]
    public async Task The_readme_snippet_prints_a_fill_and_ends() => Assert.Matches(@"^tc-\S+: 0[.,]\d+ at \d+", await PrintedByAsync(Readme.RunAsync));

    [Fact]
    public async Task The_first_strategy_prints_its_signal_and_its_position_and_stops() =>
        Assert.Matches(@"(?s)^The last close is \d+.*the average is \d+.*Position: -?0[.,]5", await PrintedByAsync(GettingStarted.RunAsync));

    [Fact]
    public void The_sample_bot_buys_its_target_once_across_a_crash_and_stops()
    {
        using var test = new StrategyHarness<Accumulator>(() => new Accumulator("ETH-USD", target: 0.25m));
        test.Start();
        test.Advance(TimeSpan.FromSeconds(2));
        test.Crash();
        test.SetPrice("ETH-USD", 2_990);

        test.Start();
        foreach (var price in new[] { 2_980, 2_970, 2_960, 2_950 })
        {
            test.Advance(TimeSpan.FromSeconds(2));
            test.SetPrice("ETH-USD", price);
        }

        Assert.Equal((0.25m, 0.25m, false), (test.GetPosition("ETH-USD"), test.Strategy.State.Bought, test.IsRunning));
    }

    [Fact]
    public async Task The_lifecycle_snippet_prints_its_events_and_its_position() =>
        Assert.Matches(@"(?s)ORDER_CREATED.*ORDER_FILLED.*ORDER_COMPLETED.*Position: 0[.,]5", await PrintedByAsync(GettingStarted.PlaceAsync));

    [Fact]
    public Task The_strategy_test_passes() => StrategyTesting.BlockByBlockAsync();

    [Fact]
    [Slow]
    public async Task The_placing_snippet_buys_and_cancels_its_quotes()
    {
        await using var exchange = new LocalExchange();
        await using var connector = new Connector(exchange.Venue("alice"), new ConnectorOptions { CancelOnStop = false });
        await connector.StartAsync(TestContext.Current.CancellationToken);

        var (ids, bought, cancels) = await Manual.PlaceAsync(connector);

        Assert.Equal(OrderState.Filled, bought.State);
        Assert.Equal(["bid", "ask"], ids.Select(id => connector.GetOrder(id)!.Tag));
        Assert.All(cancels, cancel => Assert.Contains(cancel.Outcome, new[] { CancelOutcome.Acknowledged, CancelOutcome.Cancelled }));
    }

    [Fact]
    public async Task The_stepping_snippet_ends_with_the_position_it_claims() => Assert.Equal(0.4m, await Manual.StepAsync());

    private static async Task<string> PrintedByAsync(Func<Task> snippet)
    {
        var console = Console.Out;
        using var printed = new StringWriter();
        Console.SetOut(printed);
        try
        {
            await snippet().WaitAsync(TimeSpan.FromMinutes(2), TestContext.Current.CancellationToken);
        }
        finally
        {
            Console.SetOut(console);
        }

        return printed.ToString();
    }

    /// <summary>The anchors that a page's headings get.</summary>
    private static IEnumerable<string> Anchors(string page) =>
        File.ReadLines(page).Where(line => line.StartsWith('#')).Select(heading =>
            string.Concat(heading.TrimStart('#', ' ').Where(c => char.IsLetterOrDigit(c) || c is ' ' or '-' or '_')).Replace(' ', '-').ToLowerInvariant());

    /// <summary>The lines without indentation, blank lines and using directives.</summary>
    private static string Statements(string code) =>
        string.Join('\n', code.Split('\n').Select(line => line.Trim()).Where(line => line.Length > 0 && !UsingDirective().IsMatch(line)));

    [GeneratedRegex("```csharp(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"\]\((?!http)([^)#]+)")]
    private static partial Regex LocalLink();

    [GeneratedRegex(@"\]\((?!http)([^)#]*)#([^)]+)\)")]
    private static partial Regex SectionLink();

    [GeneratedRegex(@"^using [\w.]+;$")]
    private static partial Regex UsingDirective();
}
