namespace MseFramework.Data.Tests;

public sealed class RoundTripTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Tables.Seeds), 400, MemberType = typeof(Tables))]
    public void A_table_is_the_same_dataset_in_every_layout_encoding_and_container(int seed)
    {
        var study = new RandomStudy(new Random(seed), RandomStudy.Layouts[seed % RandomStudy.Layouts.Length], folder);
        var before = Directory.GetFiles(folder.Path).ToDictionary(file => file, File.ReadAllBytes);

        var loaded = DataReader.Read(study.Settings, folder.Path);
        Assert.Equal(study.Lists.Order(), loaded.Dataset.Lists.Order());
        Assert.Equal(study.Table.Sum(), loaded.Dataset.Total);
        for (var history = 1; history < study.Table.Length; history++)
            Assert.Equal(study.Table[history], loaded.Dataset.CountOf(new(loaded.Dataset.ListsNamed(study.Members(history)))));
        Assert.DoesNotContain(loaded.Notes, note => note.Contains("P0", StringComparison.Ordinal));
        Assert.DoesNotContain(loaded.Notes, note => note.Contains(folder.Path, StringComparison.Ordinal));
        Assert.Equal(before, Directory.GetFiles(folder.Path).ToDictionary(file => file, File.ReadAllBytes));
    }

    [Fact]
    public void A_damaged_file_gives_a_dataset_or_a_refusal()
    {
        var (random, refused, read) = (new Random(1), 0, 0);
        for (var trial = 0; trial < 150; trial++)
        {
            var settings = new RandomStudy(random, RandomStudy.FileLayouts[trial % RandomStudy.FileLayouts.Length], folder).Settings;
            var path = folder[settings.File ?? settings.Files!.Values.First()];
            var sound = File.ReadAllBytes(path);
            for (var damage = 0; damage < 10; damage++)
            {
                File.WriteAllBytes(path, Damage.Apply(sound, random));
                var error = Record.Exception(() => DataReader.Read(settings, folder.Path));
                Assert.True(error is null or InputException, $"Trial {trial}: {error}");
                (refused, read) = error is null ? (refused, read + 1) : (refused + 1, read);
            }
        }
        Assert.True(refused > 100 && read > 100);
    }
}
