namespace TradingConnectors.Cli.Tests;

public class ToolTests
{
    [Theory]
    [InlineData("", "replay <FILE>")]
    [InlineData("--help", "replay <FILE>")]
    [InlineData("replay --help", "--check")]
    public async Task Help_is_printed_on_standard_output(string arguments, string words)
    {
        var run = await ToolRun.OfAsync(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        Assert.Contains(words, run.Output);
    }

    [Theory]
    [InlineData("replya", "\"replya\" is not a command, option or argument here; see --help.")]
    [InlineData("replay", "missing")]
    [InlineData("replay --chek a.json", "\"--chek\" is not")]
    [InlineData("replay a.json b.json", "\"b.json\" is not")]
    [InlineData("replay nowhere/a.json", "nowhere/a.json: there is no such file.")]
    [InlineData("replay @a.json", "@a.json: there is no such file.")]
    [InlineData("replay .", ".: this is a directory, not a file.")]
    [InlineData("replay ", "The file's name is empty.")]
    [InlineData("\u001b[2J\n\u009b\u202e", @"""\u001b[2J\u000a\u009b\u202e"" is not")]
    public async Task A_bad_command_line_gets_one_sentence_and_no_output(string arguments, string words) =>
        (await ToolRun.OfAsync(arguments.Split(' '))).AssertRefused(words);

    [Fact]
    public void Output_that_cannot_be_written_is_a_sentence_too()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "The test needs a device that is always full.");
        using var device = new FileStream("/dev/full", FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        using var output = new StandardOutput(device);

        Assert.StartsWith("Standard output cannot be written: ", Assert.Throws<CommandException>(() => output.Write("{}"u8)).Message);
    }
}
