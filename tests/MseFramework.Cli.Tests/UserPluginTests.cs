using System.IO.Compression;

namespace MseFramework.Cli.Tests;

public sealed class UserPluginTests : IDisposable
{
    private const string Plugin = "OutsidePlugin.dll", Library = "YamlDotNet.dll";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_added_plugin_runs_with_its_own_version_of_a_library_until_it_is_removed(bool isPackage)
    {
        var add = Mse("plugins", "add", isPackage ? Package(Plugin, Library) : PluginLoadingTests.Outside);
        Assert.Equal(0, add.Exit);
        add.Shows("multiplier", "rights");

        var spec = folder.Write("spec.yaml", "{data: {counts: {A: 170, B: 120, A&B: 30}}, analyses: [multiplier]}");
        var result = Mse("run", spec, "--json").Json;
        Assert.Equal((400, 16), (result.Number("results.0.population"), result.Number("results.0.details.yaml")));
        Assert.NotEqual(16, typeof(YamlDotNet.Core.Parser).Assembly.GetName().Version!.Major);

        Assert.Equal(0, Mse("plugins", "remove", "multiplier").Exit);
        Assert.Equal(2, Mse("run", spec).Exit);
        Assert.Empty(Installed());
    }

    [Fact]
    public void Adding_again_replaces_the_earlier_version_whole()
    {
        Mse("plugins", "add", Package(Plugin, Library, "old.txt"));
        Assert.Contains("old.txt", Installed());
        Assert.Equal(0, Mse("plugins", "add", Package(Plugin, Library)).Exit);
        Assert.Equal([Plugin, Library], Installed());
    }

    [Fact]
    public void Another_plugin_of_the_same_name_is_not_replaced()
    {
        var other = Path.Combine(AppContext.BaseDirectory, "plugins", "SparseMse", "MseFramework.Plugins.SparseMse.dll");
        folder.Write("user-plugins/OutsidePlugin/other.dll", File.ReadAllBytes(other));
        Mse("plugins", "add", PluginLoadingTests.Outside).Says("was not added", "mse plugins remove sparse-mse");
        Assert.Equal(["other.dll"], Installed());
    }

    [Theory]
    [InlineData("outside its folder", Plugin, "../../../../../escaped.txt")]
    [InlineData("no .dll file", "notes.txt")]
    [InlineData("[Estimator", Library)]
    public void A_refused_package_leaves_the_earlier_version_and_nothing_else(string words, params string[] entries)
    {
        Mse("plugins", "add", PluginLoadingTests.Outside);
        var add = Mse("plugins", "add", Package(entries));
        Assert.Equal(2, add.Exit);
        add.Says("was not added", words);
        Assert.Equal([Plugin, Library], Installed());
        Assert.Empty(Directory.GetFiles(folder.Path, "escaped.txt", SearchOption.AllDirectories));
    }

    [Theory]
    [InlineData("nowhere", "no such file")]
    [InlineData("cut.nupkg", "not a NuGet package")]
    [InlineData("plugin.zip", "Name a .nupkg")]
    public void What_is_no_plugin_is_refused(string source, string words)
    {
        folder.Write("cut.nupkg", "PK");
        folder.Write("plugin.zip", "PK");
        var add = Mse("plugins", "add", source);
        Assert.Equal(2, add.Exit);
        add.Says(words);
    }

    [Fact]
    public void A_shipped_id_can_be_neither_taken_nor_removed()
    {
        var add = Mse("plugins", "add", Path.Combine(AppContext.BaseDirectory, "plugins", "SparseMse"));
        add.Says("has taken the id 'sparse-mse'");
        Assert.Equal((2, 2, 0), (add.Exit, Mse("plugins", "remove", "sparse-mse").Exit, Mse("plugins", "sparse-mse").Exit));
    }

    [Fact]
    public void Removing_takes_no_path()
    {
        Mse("plugins", "add", PluginLoadingTests.Outside);
        folder.Write("mine/notes.txt", "");
        Assert.All((string[])["..", ".", "../mine", folder["mine"]], name => Assert.Equal(2, Mse("plugins", "remove", name).Exit));
        Assert.True(File.Exists(folder["mine/notes.txt"]));
    }

    // Twice the first list falls short as soon as somebody is only on the second.
    [Fact]
    public void Verify_names_the_failed_check_and_shows_its_smallest_table()
    {
        string[] verify = ["plugins", "verify", PluginLoadingTests.Outside, "--estimator", "multiplier"];
        var text = Mse(verify);
        Assert.Equal(1, text.Exit);
        text.Shows("FAILED  at-least-observed", "A,B,count", "0,1,1");
        var failed = Mse([.. verify, "--json"]).Json.Items("estimators.0.checks").Where(check => check.Text("status") == "failed");
        Assert.Equal("A,B,count\n0,1,1", Assert.Single(failed).Text("table"));
    }

    [Fact]
    public void Verify_passes_a_sound_plugin_and_refuses_a_folder_with_none()
    {
        Assert.Equal(0, Mse("plugins", "verify", Path.Combine(AppContext.BaseDirectory, "plugins", "SparseMse")).Exit);
        Assert.Equal(2, Mse("plugins", "verify", ".").Exit);
    }

    private Command Mse(params string[] arguments) => Command.Run(folder, arguments);

    private string[] Installed() => [.. Directory.GetFiles(folder["user-plugins"], "*", SearchOption.AllDirectories)
        .Select(file => Path.GetFileName(file)).Order(StringComparer.Ordinal)];

    private string Package(params string[] entries)
    {
        using var zip = new ZipArchive(File.Create(folder["plugin.nupkg"]), ZipArchiveMode.Create);
        foreach (var name in entries)
        {
            if (name is Plugin or Library)
                zip.CreateEntryFromFile(Path.Combine(PluginLoadingTests.Outside, name), "lib/net10.0/" + name);
            else
                zip.CreateEntry("lib/net10.0/" + name);
        }
        return "plugin.nupkg";
    }
}
