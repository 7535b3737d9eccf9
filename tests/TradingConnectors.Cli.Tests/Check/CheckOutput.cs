namespace TradingConnectors.Cli.Tests;

/// <summary>A run of <c>tconn check --json</c>.</summary>
internal sealed record CheckOutput(ToolRun Run)
{
    public string[] Checks => [.. Run.Lines.Select(line => line.GetProperty("check").GetString()!)];

    public void AssertNoneFailed() => Assert.True(Run.ExitCode == 0 && !Run.Output.Contains("\"fail\"", StringComparison.Ordinal), Run.Output + Run.Errors);

    public void AssertFailed(string check, string words)
    {
        AssertResult(check, "fail", words);
        Assert.Equal(1, Run.ExitCode);
    }

    public void AssertResult(string check, string result, string words)
    {
        var line = Run.Lines.SingleOrDefault(line => line.GetProperty("check").GetString() == check);
        Assert.True(
            Checks.Contains(check) && line.GetProperty("result").GetString() == result && line.GetProperty("detail").GetString()!.Contains(words, StringComparison.Ordinal),
            $"Expected {check} to {result} with \"{words}\".\n{Run.Output}{Run.Errors}");
    }
}
