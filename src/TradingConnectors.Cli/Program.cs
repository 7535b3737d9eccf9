using TradingConnectors.Cli;

using var output = StandardOutput.Open();
return await Tool.RunAsync(args, output, Console.Error);
