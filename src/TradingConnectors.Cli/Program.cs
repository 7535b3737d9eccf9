namespace TradingConnectors.Cli;

internal static class Program
{
    private static async Task<int> Main(string[] args)
    {
        using var output = StandardOutput.Open();
        return await Tool.RunAsync(args, output, Console.Error);
    }
}
